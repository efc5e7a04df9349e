"""Run a job's script in a worker that is free, or in an interpreter of its own."""

import json
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress

from scrflow.core.errors import MEMORY_ADVICE
from scrflow.pipeline.worker import SUCCEEDED

KILLED = f"was killed, most likely for want of memory. {MEMORY_ADVICE}"

# A library reads these once, when it is imported.
ONE_THREAD = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
}
# glibc would hand each freed array back to the system and fetch the next one page by page, which
# was a fifth of a fit. These keep arrays of up to 32 MB, its limit, and 128 MB in all.
KEEP_FREED_MEMORY = {
    "MALLOC_MMAP_THRESHOLD_": str(32 * 2**20),
    "MALLOC_TRIM_THRESHOLD_": str(128 * 2**20),
}
# What most studies import, in the order in which their jobs need it.
COMMON_MODULES = (
    "pandas",
    "scrflow.data.sources.registry",
    "scrflow.studies.registry",
    "scipy.special",
    "scipy.optimize",
    "scipy.stats",
    "matplotlib.figure",
    "pyvinecopulib",
    "scrflow.pipeline.report_files",
)


class Worker:
    def __init__(self, ahead: Sequence[str] = ()) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-Pm", "scrflow.pipeline.worker", *ahead],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_job_environment(),
            encoding="utf-8",
            errors="replace",
        )

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, script: str) -> int:
        # If it has just died, its exit status says why.
        with suppress(OSError):
            print(json.dumps(script), file=self._process.stdin, flush=True)
        for line in self._process.stdout or []:
            print(line.removesuffix(SUCCEEDED), end="")
            if line.endswith(SUCCEEDED):
                return 0
        return self._process.wait()

    def stop(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


class Workers:
    """As many as there have been jobs at once. Snakemake's threads share them."""

    def __init__(self) -> None:
        self._all: list[Worker] = []
        self._free: list[Worker] = []
        self._preparing = threading.Lock()

    def prepare(self, count: int) -> None:
        """Start workers before their first jobs, so that they import in the meantime."""
        with self._preparing:
            while len(self._all) < count and not _jobs_run_alone():
                self._free.insert(0, self._start(COMMON_MODULES))

    def run(self, script: str) -> int:
        """Returns the exit status, which is negative if a signal ended the job."""
        if _jobs_run_alone():
            return subprocess.call([sys.executable, script], env=_job_environment())
        worker = self._take()
        status = worker.run(script)
        self._free.append(worker)
        return status

    def stop(self) -> None:
        for worker in self._all:
            worker.stop()

    def _take(self) -> Worker:
        """The one that worked last, which has imported most."""
        try:
            while not (worker := self._free.pop()).is_alive():
                worker.stop()
        except IndexError:
            return self._start()
        return worker

    def _start(self, ahead: Sequence[str] = ()) -> Worker:
        worker = Worker(ahead)
        self._all.append(worker)
        return worker


def was_killed(status: int) -> bool:
    return status < 0 and -status not in (signal.SIGINT, signal.SIGTERM)


def _jobs_run_alone() -> bool:
    return bool(os.getenv("SCRFLOW_NO_FORK"))


def _job_environment() -> dict[str, str]:
    return KEEP_FREED_MEMORY | dict(os.environ) | ONE_THREAD
