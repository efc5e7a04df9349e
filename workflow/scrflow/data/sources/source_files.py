"""Which files a study reads, and their names and checksums for its provenance."""

import hashlib
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.data.formats.grid import MAX_FILE_BYTES, refuse_beyond
from scrflow.data.formats.paths import FoundFiles
from scrflow.data.sources.registry import SOURCES


def find_source_files(source: str, path: str | None) -> FoundFiles:
    return SOURCES[source].find_files(path or "")


def shown_path(path: Path) -> str:
    """As the study gives it; for a package's file, without this machine's folders."""
    for source in SOURCES.values():
        if source.package in path.parts and path in source.find_files("").paths:
            return f"{source.package}/{path.name}"
    return path.as_posix()


def checksum(path: Path) -> str:
    try:
        refuse_beyond(MAX_FILE_BYTES, path.stat().st_size, "bytes", path.as_posix())
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise ScrflowError(f"{path} cannot be read: {error.strerror}. Check its path.") from error
