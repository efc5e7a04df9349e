"""What a study's results were made from: input checksums, settings and versions."""

from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.version import __version__
from scrflow.data.sources.source_files import checksum, shown_path
from scrflow.pipeline.fingerprint import installed_versions
from scrflow.pipeline.finished import check_earlier
from scrflow.report.document import Provenance
from scrflow.studies.common.earlier import earlier_files
from scrflow.studies.common.study import Study


def provenance(name: str, study: Study) -> Provenance:
    try:
        for path in study.input_files():
            _refuse_own_result(name, path)
        inputs = {shown_path(path): checksum(path) for path in study.input_files()}
        study.check_references()
        return provenance_of(name, study, inputs)
    except ScrflowError as error:
        raise ScrflowError(f"{name}: {error}") from error


def provenance_of(name: str, study: Study, inputs: dict[str, str]) -> Provenance:
    margins = {f"margin {method}": code for method, code in study.margin_checksums.items()}
    earlier = {path.as_posix(): checksum(path) for path in earlier_files(study.earlier)}
    made_from: Provenance = {
        "study": name,
        "synthetic": study.is_synthetic,
        "inputs": inputs | earlier,
        "settings": study.model_dump(mode="json"),
        "versions": {"scrflow": __version__} | installed_versions() | margins,
    }
    if study.earlier:
        check_earlier(study.earlier, made_from)
    return made_from


def _refuse_own_result(name: str, path: Path) -> None:
    if path.resolve().is_relative_to(Path("results", name).resolve()):
        raise ScrflowError(
            f"it reads {path}, but a run overwrites and deletes files in results/{name}/. Move "
            "the file out of that folder, or narrow the study's `path`."
        )
