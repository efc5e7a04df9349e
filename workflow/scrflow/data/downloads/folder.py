"""The place of a download, and the record of what was fetched into it."""

import glob
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from filelock import FileLock, Timeout

from scrflow.core.errors import ScrflowError
from scrflow.core.storage import load, save
from scrflow.data.downloads.register import Download
from scrflow.data.formats.paths import TABLES, find_files
from scrflow.data.sources.source_files import checksum

# The readers pass over a hidden folder without a notice, which they do not for a hidden file.
OWN_FOLDER = ".fetch"
SUFFIXES = (*TABLES, ".zip")


@dataclass(frozen=True)
class Fetched:
    """A line of the record. `part` and `edition` are the offer's, the last two the server's."""

    file: str
    url: str
    date: str
    sha256: str
    entry: str
    part: str
    edition: str | None
    etag: str | None
    last_modified: str | None


class Folder:
    """A file is fetch's own only while it has the name and checksum of a line of the record."""

    def __init__(self, download: Download) -> None:
        self._download = download
        path = Path(download.path).expanduser()
        self.file: Path | None = None
        self._pattern = "*"
        if path.is_dir() and not download.is_file:
            self.path = path
        elif glob.has_magic(str(path)) and not (path.exists() or download.is_file):
            self.path, self._pattern = path.parent, path.name
        elif download.is_file or path.exists() or path.suffix.lower() in SUFFIXES:
            self.path, self.file = path.parent, path
        else:
            self.path = path
        self._record_file = self.path / OWN_FOLDER / "record.json"

    def own_files(self) -> dict[str, Fetched]:
        """By their part, those of this download that are still as they were fetched."""
        return self._intact(self._record())

    def other_files(self) -> list[Path]:
        own = {self.path / line.file for line in self.own_files().values()}
        return [file for file in self._files() if file not in own]

    def name_for(self, stem: str, suffix: str) -> str:
        name = self.file.name if self.file else stem + suffix
        if not fnmatch(name, self._pattern):
            raise ScrflowError(
                f"`{self._download.key}` would not match the download, '{name}'. Name a folder."
            )
        return name

    @contextmanager
    def locked(self) -> Iterator[None]:
        if glob.has_magic(str(self.path)) and not (self.path.is_dir() or self.file):
            raise ScrflowError(f"`{self._download.key}` stands for several folders. Name one.")
        self._record_file.parent.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            try:
                # Some file systems have no locks.
                with suppress(NotImplementedError):
                    stack.enter_context(FileLock(self._record_file.with_name("lock"), timeout=0))
            except Timeout:
                raise ScrflowError(
                    f"Another fetch is at work in {self.path}. Wait for it to end."
                ) from None
            for scratch in self._record_file.parent.glob(".partial-*"):
                scratch.unlink()
            yield

    def store(self, content: bytes, line: Fetched) -> None:
        """Put the file in place, whole or not at all, instead of fetch's earlier one."""
        record, target = self._record(), self.path / line.file
        earlier = self._intact([old for old in record if old.part == line.part]).get(line.part)
        replaced = self.path / earlier.file if earlier else None
        if target.is_symlink() or (target.exists() and target != replaced):
            raise ScrflowError(f"{target} is in the way, and fetch did not write it. Move it.")
        # The record comes first and keeps its old lines, so a kill leaves no file unclaimed.
        save(self._record_file, [*record, line], list[Fetched])
        if earlier and (earlier.file, earlier.sha256) == (line.file, line.sha256):
            return
        staged = self._record_file.with_name(".partial-file")
        staged.write_bytes(content)
        if replaced and replaced != target:
            replaced.unlink()
        staged.replace(target)

    def _intact(self, record: list[Fetched]) -> dict[str, Fetched]:
        lines = [line for line in record if line.entry == self._download.entry]
        named = {self.path / line.file for line in lines}
        found = {file.name: checksum(file) for file in self._files() if file in named}
        return {line.part: line for line in lines if found.get(line.file) == line.sha256}

    def _files(self) -> list[Path]:
        if self.file:
            return [self.file] if self.file.exists() else []
        found = find_files(self._download.path, sift=lambda files: None).paths
        return [file for file in found if file.suffix.lower() in SUFFIXES]

    def _record(self) -> list[Fetched]:
        if not self._record_file.exists():
            return []
        try:
            return load(self._record_file, list[Fetched])
        except (ValueError, KeyError, TypeError):
            raise ScrflowError(
                f"{self._record_file} is damaged. Delete it, and the files that are to be fetched "
                "again."
            ) from None
