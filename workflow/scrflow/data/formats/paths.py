"""The files that a path stands for, and how messages name a file."""

import glob
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from scrflow.core.naming import tidy
from scrflow.core.notices import Notice, note

WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
TABLES = (*WORKBOOKS, ".csv", ".tsv", ".txt")
# The name of every generated file ends so.
GENERATED_MARK = "_SYNTHETIC"


@dataclass
class FoundFiles:
    """The files to read, the names of those that were passed over, and notes that say why."""

    paths: list[Path]
    passed_over: list[str] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)

    def pass_over(self, unwanted: Callable[[Path], bool]) -> list[str]:
        """Drop files, and give their names."""
        names = [tidy(path.name) for path in self.paths if unwanted(path)]
        self.paths = [path for path in self.paths if not unwanted(path)]
        self.passed_over += names
        return names


def _keep_tables(files: FoundFiles) -> None:
    if names := files.pass_over(lambda file: file.suffix.lower() not in TABLES):
        files.notices.append(note("not_tables", "Passed over (not a table): {files}.", files=names))


def find_files(path: str, sift: Callable[[FoundFiles], None] = _keep_tables) -> FoundFiles:
    """One file, whatever its name; or those of a folder or a glob that `sift` keeps."""
    given = Path(path).expanduser()
    if given.is_file():
        return FoundFiles([given])
    if given.is_dir():
        found = [
            file
            for file in given.rglob("*")
            if not any(part.startswith((".", "__")) for part in file.relative_to(given).parts[:-1])
        ]
    else:
        found = list(map(Path, glob.glob(str(given), recursive=True)))  # noqa: PTH207
    files = FoundFiles(sorted(filter(Path.is_file, found)))
    if names := files.pass_over(lambda file: file.name.startswith(("~$", "."))):
        files.notices.append(
            note("hidden_files", "Passed over (a lock file or hidden): {files}.", files=names)
        )
    sift(files)
    return files


def table_paths(path: str) -> list[Path]:
    """Where nothing is found, the path itself, so that opening it gives the error."""
    return find_files(path).paths or [Path(path)]


def file_place(path: Path) -> str:
    """A file as messages name it: a generated one without its folder, which may be temporary."""
    return path.name if path.stem.endswith(GENERATED_MARK) else path.as_posix()
