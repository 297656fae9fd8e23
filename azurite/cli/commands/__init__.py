"""One module per command, each with ``register(commands)`` and ``run(arguments) -> exit code``.

They import the library inside ``run``, so that ``--help`` and every other command do not pay for it.
"""
