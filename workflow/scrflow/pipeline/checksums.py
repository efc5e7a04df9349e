"""Checksums of files and folders. A file that has not changed is read once."""

import hashlib
import json
import os
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any


def file_version(path: str | Path) -> tuple[int, ...] | None:
    """Changes whenever the file is written, whatever date it is given. None if it is not there."""
    try:
        status = os.stat(path)  # noqa: PTH116 (called many times for every result file)
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def file_checksum(path: str | Path) -> str | None:
    """SHA-256, or None if the file cannot be read."""
    try:
        return _read_once(path, file_version(path))
    except OSError:
        return None


def checksums(paths: Iterable[str], *, afresh: bool = False) -> dict[str, str | None]:
    """A folder stands for the files in it.

    `afresh` is for files just written: a coarse clock may not tell them from their forerunners.
    """
    checksum = _read if afresh else file_checksum
    return {file: checksum(file) for path in paths for file in _files_at(path)}


def digest(content: Any) -> str:
    """A short checksum of plain values."""
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]


def _files_at(path: str) -> Iterator[str]:
    if not os.path.isdir(path):  # noqa: PTH112 (as above)
        yield path
        return
    for file in sorted(Path(path).rglob("*")):
        if file.is_file() and not file.name.startswith("."):
            yield file.as_posix()


def _read(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@cache
def _read_once(path: str | Path, version: tuple[int, ...] | None) -> str:
    return _read(path)
