"""Share a job's tasks among the cores that it was given."""

import mmap
import multiprocessing
import os
from collections.abc import Callable, Sequence

Task = Callable[[], None]
WAITING, STARTED, DONE = range(3)


def run_in_processes(tasks: Sequence[Task], processes: int) -> None:
    """The tasks leave files and return nothing. A fork needs no imports and no pickling.

    Each process starts with a task of its own, and then takes the next that is waiting. There is no
    lock, which a killed helper would keep, so a task must bear being run twice at once.
    Where there is no fork, as on Windows, this process does them all.
    """
    count = min(processes, len(tasks))
    can_fork = hasattr(os, "fork") and "fork" in multiprocessing.get_all_start_methods()
    if count < 2 or not can_fork:
        for task in tasks:
            task()
        return
    context, states = multiprocessing.get_context("fork"), mmap.mmap(-1, len(tasks))
    own, *others = ([first, *range(count, len(tasks))] for first in range(count))
    helpers = [
        context.Process(target=_work, args=(tasks, numbers, states, os.getpid()))
        for numbers in others
    ]
    for helper in helpers:
        helper.start()
    try:
        _work(tasks, own, states)
        for helper in helpers:
            helper.join()
        # What a helper failed at is done again here, where its error reaches the user.
        for number, task in enumerate(tasks):
            if states[number] != DONE:
                task()
    finally:
        for helper in helpers:
            helper.terminate()
            helper.join()


def _work(
    tasks: Sequence[Task], numbers: Sequence[int], states: mmap.mmap, job: int | None = None
) -> None:
    """A helper stops if its `job` is gone."""
    for number in numbers:
        if job is not None and os.getppid() != job:
            return
        if states[number] == WAITING:
            states[number] = STARTED
            tasks[number]()
            states[number] = DONE
