"""A process that runs one job's script after another, and so imports each library once.

Standard input names a script a line. When it closes, the run has ended, and so does the worker,
even in the middle of a job. A job that fails ends its worker too, with the job's exit status.
"""

import gc
import json
import os
import runpy
import signal
import sys
import threading
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue

SUCCEEDED = "scrflow's job succeeded\n"
# Python's 700 would have the collector search the libraries over and over while they load.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def work(ahead: list[str]) -> None:
    """`ahead` are modules to import while there is no job."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    scripts: SimpleQueue[str] = SimpleQueue()
    threading.Thread(target=_listen, args=(_take_input(), scripts), daemon=True).start()
    while True:
        while ahead and scripts.empty():
            # The job that needs the module will report what is wrong with it.
            with suppress(Exception):
                import_module(ahead.pop(0))
        search_path = list(sys.path)
        runpy.run_path(scripts.get(), run_name="__main__")
        sys.path[:] = search_path
        print(SUCCEEDED, end="", flush=True)
        gc.collect()


def _take_input() -> int:
    """Moves standard input aside, where no library can read it or wait for it."""
    descriptor = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    return descriptor


def _listen(descriptor: int, scripts: SimpleQueue[str]) -> None:
    # Without a buffer, whose lock would stay taken at exit and in a fork.
    for line in os.fdopen(descriptor, "rb", buffering=0):
        scripts.put(json.loads(line))
    os._exit(0)


if __name__ == "__main__":
    work(sys.argv[1:])
