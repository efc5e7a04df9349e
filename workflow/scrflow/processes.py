"""Share a job's tasks among the cores that it was given."""

import multiprocessing
from collections.abc import Callable, Sequence


def run_in_processes(tasks: Sequence[Callable[[], None]], processes: int) -> None:
    """The tasks leave files and return nothing. A fork needs no imports and no pickling."""
    context = multiprocessing.get_context("fork")
    shares = [tasks[first::processes] for first in range(min(processes, len(tasks)))]
    helpers = [context.Process(target=_run, args=(share,), daemon=True) for share in shares[1:]]
    for helper in helpers:
        helper.start()
    _run(tasks[::processes])
    for helper, share in zip(helpers, shares[1:], strict=True):
        helper.join()
        if helper.exitcode:
            # Done again here, where its error reaches the user.
            _run(share)


def _run(tasks: Sequence[Callable[[], None]]) -> None:
    for task in tasks:
        task()
