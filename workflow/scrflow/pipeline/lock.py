"""One run at a time in a project, and recovery from a run that was killed."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from scrflow.core.errors import ScrflowError

SNAKEMAKE_LOCKS = Path(".snakemake/locks")


@contextmanager
def holding_lock(holder: str) -> Iterator[bool]:
    """The system frees this lock however its holder ends. Gives False where it has no locks.

    The command and the workflow each hold one, since either can outlive the other.
    """
    # Named by its kind, since one system's idle lock file would read as held on another.
    path = Path(".snakemake", f"scrflow-{holder}.{FileLock.__name__}")
    path.parent.mkdir(exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(path, timeout=0, fallback_to_soft=False))
            held = True
        except Timeout:
            raise ScrflowError(
                "Another run is at work in this project. Wait for it to end."
            ) from None
        except (OSError, NotImplementedError):
            held = False
        yield held


@contextmanager
def only_run() -> Iterator[None]:
    """Snakemake's own lock is a file, which a kill leaves behind. It serves where ours cannot."""
    with holding_lock("workflow") as held:
        if held:
            shutil.rmtree(SNAKEMAKE_LOCKS, ignore_errors=True)
        if any(SNAKEMAKE_LOCKS.glob("*")):
            raise ScrflowError(
                "Snakemake has locked this project. If it is no longer running, free it with "
                "`scrflow run -- --unlock`."
            )
        for scratch in Path("results").rglob(".partial-*"):
            scratch.unlink()
        yield
