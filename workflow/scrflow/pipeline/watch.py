"""Notice that a study's files or the code were edited while its jobs ran.

A job may then have read other content than its parameters say, so it must get no receipt: putting
the old file back would make that receipt match.
"""

from collections.abc import Iterable
from pathlib import Path

from scrflow.pipeline.checksums import file_checksum


class Watch:
    def __init__(self, files: Iterable[Path]) -> None:
        self._marks = {file: _mark(file) for file in files}
        self._edited: Path | None = None

    def edited_file(self) -> Path | None:
        """The first file that was seen to be edited, even if it has been put back since."""
        if self._edited is None:
            edited = (file for file, mark in self._marks.items() if _mark(file) != mark)
            self._edited = next(edited, None)
        return self._edited


def _mark(file: Path) -> tuple[int, str | None] | None:
    """The date shows an edit that was undone, and the checksum one that kept the date."""
    try:
        return file.stat().st_mtime_ns, file_checksum(file)
    except OSError:
        return None
