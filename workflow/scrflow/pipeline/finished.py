"""Whether a folder holds a finished study, and whether a study can take it as its `earlier`."""

from pathlib import Path
from typing import cast

from scrflow.core.errors import ScrflowError, listing
from scrflow.pipeline.checksums import file_checksum
from scrflow.pipeline.receipts import RESULTS, read_object
from scrflow.report.document import Provenance
from scrflow.studies.common.earlier import unit_factor
from scrflow.studies.study_files import STUDIES


def altered_files(folder: Path) -> list[str]:
    """Of the results in any copy of a study's folder, those that differ from its record."""
    record = read_object(folder / "record.json", "built_from", "files") or {"files": {}}
    return [
        name
        for name, checksum in record["files"].items()
        if name.endswith((".csv", ".json")) and not name.startswith(("work/", "synthetic/"))
        if file_checksum(folder / name) != checksum
    ]


def finished_provenance(folder: Path) -> Provenance:
    found = read_object(folder / "provenance.json", *Provenance.__annotations__)
    if found is None or not (folder / "capital.csv").is_file():
        raise ScrflowError(
            f"{folder} holds no finished study. Give a whole copy of a folder results/<study>."
        )
    if altered := altered_files(folder):
        raise ScrflowError(
            f"{folder} is not as a finished run left it: see {listing(altered)}. A run was cut "
            "short, or files were edited. Give a copy that was made after a finished run."
        )
    return cast(Provenance, found)


def check_earlier(earlier: str, current: Provenance) -> None:
    folder = Path(earlier).expanduser()
    live = {current["study"], *(file.stem for file in STUDIES.glob("*.y*ml"))}
    try:
        for name in sorted(live):
            if folder.resolve().is_relative_to((RESULTS / name).resolve()):
                raise ScrflowError(
                    f"a run overwrites results/{name}. Copy that folder first, as with `mkdir -p "
                    f"earlier && cp -r results/{name} earlier/`, and set `earlier: earlier/{name}`."
                )
        unit_factor(finished_provenance(folder), current)
    except ScrflowError as error:
        raise ScrflowError(f"`earlier`: {error}") from error
