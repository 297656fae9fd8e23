"""A local worker: ``python -m azurite.execution.worker`` answers pickled calls from its parent, on pipes."""

import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any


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
    while True:
        function, arguments, keywords = pickle.loads(calls.get())
        try:
            answer = True, function(*arguments, **keywords)
        except Exception as error:
            answer = False, error
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    main()
