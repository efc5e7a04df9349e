"""What a study's results were made from: input checksums, settings and versions."""

import platform
from typing import Any

from scrflow import __version__
from scrflow.errors import ScrflowError
from scrflow.ingest.source_files import checksum, shown_path
from scrflow.pipeline.fingerprint import installed_versions
from scrflow.settings.study import Study


def provenance(name: str, study: Study) -> dict[str, Any]:
    try:
        inputs = {shown_path(path): checksum(path) for path in study.input_files()}
        study.check_references()
    except ScrflowError as error:
        raise ScrflowError(f"{name}: {error}") from error
    versions = {"scrflow": __version__, "python": platform.python_version()}
    return {
        "study": name,
        "synthetic": study.is_synthetic,
        "inputs": inputs,
        "settings": study.model_dump(mode="json"),
        "versions": versions | installed_versions(),
    }
