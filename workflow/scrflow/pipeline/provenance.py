"""What a study's results were made from: input checksums, settings and versions."""

from pathlib import Path
from typing import Any

from scrflow import __version__
from scrflow.errors import ScrflowError
from scrflow.ingest.source_files import checksum, shown_path
from scrflow.pipeline.fingerprint import installed_versions
from scrflow.settings.study import Study


def provenance(name: str, study: Study) -> dict[str, Any]:
    try:
        for path in study.input_files():
            _refuse_own_result(name, path)
        inputs = {shown_path(path): checksum(path) for path in study.input_files()}
        study.check_references()
    except ScrflowError as error:
        raise ScrflowError(f"{name}: {error}") from error
    return {
        "study": name,
        "synthetic": study.is_synthetic,
        "inputs": inputs,
        "settings": study.model_dump(mode="json"),
        "versions": {"scrflow": __version__} | installed_versions(),
    }


def _refuse_own_result(name: str, path: Path) -> None:
    if path.resolve().is_relative_to(Path("results", name).resolve()):
        raise ScrflowError(
            f"it reads {path}, but a run overwrites and deletes files in results/{name}/. Move "
            "the file out of that folder, or narrow the study's `path`."
        )
