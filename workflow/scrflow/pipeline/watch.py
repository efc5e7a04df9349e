"""Notice that a study's files or the code were edited while its jobs ran.

A job may then have read other content than its parameters say, so it must get no receipt: putting
the old file back would make that receipt match.
"""

from collections.abc import Iterable
from pathlib import Path

from scrflow.pipeline.checksums import file_checksum, file_version


class Watch:
    def __init__(self, files: Iterable[Path]) -> None:
        self._versions = {str(file): file_version(file) for file in files}
        self._marks = {file: _mark(Path(file)) for file in self._versions}
        self._edited: Path | None = None

    def edited_file(self) -> Path | None:
        """The first file that was seen to be edited, even if it has been put back since."""
        if self._edited is None:
            # The quick look comes first, since all the code is checked after every job.
            touched = (file for file, seen in self._versions.items() if file_version(file) != seen)
            edited = (Path(file) for file in touched if _mark(Path(file)) != self._marks[file])
            self._edited = next(edited, None)
        return self._edited


def _mark(file: Path) -> tuple[int, str | None] | None:
    """The date shows an edit that was undone, and the checksum one that kept the date."""
    try:
        return file.stat().st_mtime_ns, file_checksum(file)
    except OSError:
        return None
