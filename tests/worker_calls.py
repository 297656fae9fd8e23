"""What the tests ask local workers to do. Those must be able to import it."""

import time

from azurite.execution import lookahead, memory

PATIENCE = 60


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def lent_cores():
    return wait_for(lambda: lookahead._idle_cores == 2)


def slow_answer():
    return memory.remembered("question", lambda: time.sleep(0.1) or 42)


def overheard():
    memory.remembered("ready", lambda: time.sleep(0.1) or 1)
    return wait_for(lambda: memory._known.get("question"))


def answer_once_the_other_is_ready():
    return wait_for(lambda: "ready" in memory._known) and slow_answer()
