"""Remove the models and extracts of lines, methods and files that a study no longer has."""

from collections.abc import Iterable
from pathlib import Path

VARYING_FOLDERS = ("models", "work/extracts", "work/simulations")


def remove_stale_files(study_folder: Path, in_use: Iterable[Path]) -> None:
    names = [path.relative_to(study_folder) for path in in_use]
    keep = {study_folder / name for name in names}
    keep |= {study_folder / "logs" / f"{name}.log" for name in names}
    for parent in (study_folder, study_folder / "logs"):
        for folder in VARYING_FOLDERS:
            # Children come before their folders, which are then empty.
            for path in sorted((parent / folder).rglob("*"), reverse=True):
                if not path.is_dir() and path not in keep:
                    path.unlink()
                elif path.is_dir() and not any(path.iterdir()):
                    path.rmdir()
