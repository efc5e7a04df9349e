"""Find a project's study files, without the imports that reading them takes."""

from pathlib import Path

from scrflow.core.errors import ScrflowError

STUDIES = Path("config/studies")


def study_files() -> dict[str, Path]:
    files = sorted(STUDIES.glob("*.y*ml")) if STUDIES.is_dir() else []
    found: dict[str, Path] = {}
    for file in files:
        if not file.name.startswith(".") and found.setdefault(file.stem, file) != file:
            raise ScrflowError(f"{file} and {found[file.stem]} name the same study. Keep one.")
    if not found:
        raise ScrflowError(
            f"{Path.cwd()} has no studies in {STUDIES}/. Name the project folder with -d, or "
            "start one with `scrflow init`."
        )
    return found
