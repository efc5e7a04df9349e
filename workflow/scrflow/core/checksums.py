"""A checksum of another package's code, so that editing or upgrading it reruns what it made."""

import hashlib
import re
from contextlib import suppress
from importlib.metadata import EntryPoint, PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path


def package_checksum(entry: EntryPoint) -> str:
    """Of the files of the entry point's top package, and the versions of what it requires."""
    spec = find_spec(entry.module.partition(".")[0])
    folders = list(spec.submodule_search_locations or []) if spec else []
    files = [file for folder in folders for file in sorted(Path(folder).rglob("*"))]
    if spec and spec.origin and not folders:
        files = [Path(spec.origin)]
    digest = hashlib.sha256(entry.value.encode())
    for file in files:
        if file.is_file() and "__pycache__" not in file.parts:
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    if entry.dist:
        digest.update(entry.dist.version.encode())
        for requirement in entry.dist.requires or []:
            with suppress(PackageNotFoundError):  # of an extra that is not installed
                digest.update(version(re.split(r"[^\w.-]", requirement)[0]).encode())
    return digest.hexdigest()[:16]
