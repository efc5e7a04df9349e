"""Which files a study reads."""

import glob
import hashlib
import re
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold, tidy
from scrflow.data.formats.grid import MAX_FILE_BYTES, refuse_beyond

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLES = (*WORKBOOKS, ".csv", ".tsv", ".txt")
SCHEDULE_P_FILES = ("clrd.csv", "clrd2025.csv")


@dataclass(frozen=True)
class SourceFiles:
    """`passed_over` holds, for each reason, the names of the files."""

    paths: list[Path]
    passed_over: dict[str, list[str]]


def find_source_files(source: str, path: str | None) -> SourceFiles:
    if source == "schedule_p":
        package = find_spec("chainladder")
        if package is None or package.origin is None:
            raise ScrflowError("The source schedule_p needs the package chainladder. Install it.")
        folder = Path(package.origin).parent / "utils" / "data"
        return SourceFiles([folder / name for name in SCHEDULE_P_FILES], {})
    given = Path(path or "").expanduser()
    if given.is_file():
        return SourceFiles([given], {})
    if given.is_dir():
        found = [
            file
            for file in given.rglob("*")
            if not any(part.startswith((".", "__")) for part in file.relative_to(given).parts[:-1])
        ]
    else:
        found = list(map(Path, glob.glob(str(given), recursive=True)))  # noqa: PTH207
    files = SourceFiles([], {})
    for file in sorted(filter(Path.is_file, found)):
        if reason := _reason_to_pass_over(file, source):
            files.passed_over.setdefault(reason, []).append(tidy(file.name))
        else:
            files.paths.append(file)
    return files


def _reason_to_pass_over(file: Path, source: str) -> str | None:
    if file.name.startswith(("~$", ".")):
        return "a lock file or hidden"
    if file.suffix.lower() not in (WORKBOOKS if source == "tsb" else TABLES):
        return "not a workbook" if source == "tsb" else "not a table"
    numbered_otherwise = re.match(r"0?[1-35-9] \D", fold(file.stem))
    if source == "tsb" and numbered_otherwise and not is_tsb_income_statement(file.name):
        return "another of TSB's nine workbooks"
    return None


def is_tsb_income_statement(name: str) -> bool:
    return "gelir tablosu ozet" in fold(name)


def shown_path(path: Path) -> str:
    """As the study gives it; for a package's file, without this machine's folders."""
    packaged = path.name in SCHEDULE_P_FILES and "chainladder" in path.parts
    return f"chainladder/{path.name}" if packaged else path.as_posix()


def checksum(path: Path) -> str:
    try:
        refuse_beyond(MAX_FILE_BYTES, path.stat().st_size, "bytes", path.as_posix())
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise ScrflowError(f"{path} cannot be read: {error.strerror}. Check its path.") from error
