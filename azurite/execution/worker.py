"""A local worker: ``python -m azurite.execution.worker`` answers pickled calls from its parent, on pipes."""

import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any

from azurite.execution.activity import forward_to


def _listen(calls: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes when the parent ends, however it ends. Then this process group goes, Singular too."""
    try:
        while True:
            calls.put(pickle.load(sys.stdin.buffer))
    finally:
        os.killpg(os.getpid(), signal.SIGKILL)


def main() -> None:
    """Serve until the parent goes."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(calls,), daemon=True).start()

    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), answers)
        answers.flush()

    forward_to(lambda *announcement: send("activity", announcement))
    while True:
        function, arguments, keywords = pickle.loads(calls.get())
        try:
            answer = "result", function(*arguments, **keywords)
        except Exception as error:
            answer = "error", error
        send(*answer)


if __name__ == "__main__":
    main()
