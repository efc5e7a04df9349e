"""The record of a finished study: the state that it was built from, and the files it wrote.

A study is current while its record matches both. That can be told without the workflow.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from scrflow.core.errors import ScrflowError
from scrflow.core.storage import write_text
from scrflow.pipeline.fingerprint import code_checksum
from scrflow.pipeline.provenance import provenance
from scrflow.pipeline.receipts import RESULTS, changed_files, read_object
from scrflow.report.document import Provenance
from scrflow.studies.project import Keys, load_study

State = dict[str, Any]


def record_file(study: str) -> Path:
    return RESULTS / study / "record.json"


def summary_file(study: str) -> Path:
    """The last file of a study: all its other results come before it."""
    return RESULTS / study / "work" / "summary.json"


def study_of(file: str) -> str | None:
    """The study in whose results a file lies."""
    parts = file.split("/")
    in_a_folder = len(parts) > 2 and parts[0] == RESULTS.name
    return parts[1] if in_a_folder and not parts[1].startswith(".") else None


def present_state(name: str, overrides: Keys | None = None) -> State | None:
    """Read from the project's files. None for a study that is gone, refused or skipped."""
    try:
        study = load_study(name, overrides)
        return None if study.missing_data() else state_of(provenance(name, study))
    except ScrflowError:
        return None


def state_of(study_provenance: Provenance) -> State:
    return {**study_provenance, "code": code_checksum()}


def same_state(first: State | None, second: State | None) -> bool:
    # As text, because the order of a study's lines or scenarios shapes its results.
    return first is not None and json.dumps(first) == json.dumps(second)


def write_record(study: str, state: State, written: Mapping[str, str]) -> None:
    folder = f"{(RESULTS / study).as_posix()}/"
    files = {file.removeprefix(folder): written[file] for file in sorted(written)}
    text = json.dumps({"built_from": state, "files": files}, indent=2) + "\n"
    path = record_file(study)
    if not path.exists() or path.read_bytes() != text.encode():
        write_text(path, text)


def recorded_files(study: str) -> dict[str, str]:
    record = read_object(record_file(study), "built_from", "files")
    folder = (RESULTS / study).as_posix()
    return {f"{folder}/{name}": value for name, value in record["files"].items()} if record else {}


def record_matches(study: str, state: State | None) -> bool:
    record = read_object(record_file(study), "built_from", "files")
    if record is None or not same_state(state, record["built_from"]):
        return False
    return not changed_files(recorded_files(study))


def is_current(study: str) -> bool:
    return record_file(study).exists() and record_matches(study, present_state(study))
