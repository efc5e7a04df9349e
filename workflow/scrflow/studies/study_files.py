"""Find a project's study files, without the imports that reading them takes."""

from pathlib import Path

from scrflow.core.errors import ScrflowError

STUDIES = Path("config/studies")


def study_files() -> dict[str, Path]:
    """Each study's file, by the study's name. Hidden files are no studies."""
    found: dict[str, Path] = {}
    for file in sorted(STUDIES.glob("[!.]*.y*ml")):
        if file.stem in found:
            raise ScrflowError(f"{file} and {found[file.stem]} name the same study. Keep one.")
        found[file.stem] = file
    if not found:
        raise ScrflowError(
            f"{Path.cwd()} has no studies in {STUDIES}/. Name the project folder with -d, or "
            "start one with `scrflow init`."
        )
    return found
