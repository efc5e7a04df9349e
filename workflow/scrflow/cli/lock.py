"""One run at a time in a project, and recovery from a run that was killed."""

import fcntl
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scrflow.core.errors import ScrflowError

LOCK, SNAKEMAKE_LOCKS = Path(".snakemake/scrflow.lock"), Path(".snakemake/locks")


@contextmanager
def only_run() -> Iterator[int]:
    """Gives a descriptor for Snakemake to inherit. The system frees it when both have ended, in
    whatever way; Snakemake's own lock is a file, which a kill leaves behind."""
    LOCK.parent.mkdir(exist_ok=True)
    with LOCK.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ScrflowError(
                "Another run is at work in this project. Wait for it to end."
            ) from None
        # Without this mark, Snakemake's lock belongs to a direct call of it, which may be alive.
        if LOCK.stat().st_size:
            shutil.rmtree(SNAKEMAKE_LOCKS, ignore_errors=True)
            for scratch in Path("results").rglob(".partial-*"):
                scratch.unlink()
        if any(SNAKEMAKE_LOCKS.glob("*")):
            raise ScrflowError(
                "Snakemake has locked this project. If it is no longer running, free it with "
                "`scrflow run -- --unlock`."
            )
        print("running", file=file, flush=True)
        try:
            yield file.fileno()
        finally:
            if not any(SNAKEMAKE_LOCKS.glob("*")):
                file.truncate(0)


def forget_killed_run() -> None:
    """After an unlock, any lock of Snakemake's is a later run's."""
    if LOCK.exists():
        LOCK.write_bytes(b"")
