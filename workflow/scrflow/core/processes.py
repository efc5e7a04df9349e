"""Share a job's tasks among the cores that it was given."""

import multiprocessing
import os
from collections.abc import Callable, Sequence

Task = Callable[[], None]


def run_in_processes(tasks: Sequence[Task], processes: int) -> None:
    """The tasks leave files and return nothing. A fork needs no imports and no pickling.

    Where there is no fork, as on Windows, this process does them all.
    """
    if not hasattr(os, "fork") or "fork" not in multiprocessing.get_all_start_methods():
        _run(tasks)
        return
    context = multiprocessing.get_context("fork")
    shares = [tasks[first::processes] for first in range(1, min(processes, len(tasks)))]
    helpers = [context.Process(target=_help, args=(share, os.getpid())) for share in shares]
    for helper in helpers:
        helper.start()
    try:
        _run(tasks[::processes])
        for helper, share in zip(helpers, shares, strict=True):
            helper.join()
            if helper.exitcode:
                # Done again here, where its error reaches the user.
                _run(share)
    finally:
        for helper in helpers:
            helper.terminate()
            helper.join()


def _run(tasks: Sequence[Task]) -> None:
    for task in tasks:
        task()


def _help(tasks: Sequence[Task], job: int) -> None:
    for task in tasks:
        if os.getppid() != job:
            return
        task()
