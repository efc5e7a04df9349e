"""The studies of a project folder, which must be the working directory."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.resources import ROOT
from scrflow.core.schema import validated
from scrflow.core.yaml_files import merged, read_yaml
from scrflow.studies.common.study import Study
from scrflow.studies.registry import KINDS
from scrflow.studies.study_files import STUDIES, study_files

DEFAULTS = Path("config/config.yaml")


@dataclass(frozen=True)
class Project:
    """`skipped` holds, for each study that waits for its data, the line that says so."""

    studies: dict[str, Study]
    skipped: dict[str, str]


def load_project(names: Sequence[str] = (), overrides: Mapping[str, Any] | None = None) -> Project:
    """The named studies, or all. `overrides` win over every study's own keys."""
    project = Project({}, {})
    for name in names or study_files():
        study = load_study(name, overrides)
        if advice := study.missing_data():
            project.skipped[name] = f"{name} is skipped: {advice}."
        else:
            project.studies[name] = study
    return project


def load_study(name: str, overrides: Mapping[str, Any] | None = None) -> Study:
    files = study_files()
    if name not in files:
        raise ScrflowError(f"There is no study '{name}' in {STUDIES}/. {suggestion(name, files)}")
    place = files[name].as_posix()
    if not re.fullmatch(r"\w[\w.-]*", name) or name in ("index.html", "reproduction.csv"):
        raise ScrflowError(f"{place}: rename the file using only letters, digits, - and _.")
    content = read_yaml(files[name], place)
    layers = [
        _shared(read_yaml(ROOT / DEFAULTS, str(DEFAULTS)), str(DEFAULTS)),
        _shared(read_yaml(DEFAULTS, str(DEFAULTS)), str(DEFAULTS)) if DEFAULTS.is_file() else {},
        content,
        _shared(dict(overrides or {}), "--config"),
    ]
    model = next((str(layer["model"]) for layer in reversed(layers) if "model" in layer), None)
    if model not in KINDS:
        problem = f"there is no model '{model}'" if model else "`model` is missing"
        raise ScrflowError(f"{place}: {problem}. {suggestion(model or '', KINDS)}")
    settings: dict[str, Any] = {}
    for layer in layers:
        known = {
            key: value for key, value in layer.items() if key in KINDS[model].settings.model_fields
        }
        settings = merged(settings, layer if layer is content else known)
    inherited = {key for layer in layers[1::2] for key in layer} - set(layers[0])
    place += f" (with {DEFAULTS})" if inherited else ""
    return validated(KINDS[model].settings, settings, place)


def _shared(settings: dict[str, Any], place: str) -> dict[str, Any]:
    """Settings for all studies: each key must belong to some kind."""
    valid = sorted({key for kind in KINDS.values() for key in kind.settings.model_fields})
    for key in settings:
        if key not in valid:
            raise ScrflowError(f"{place}: unknown key `{key}`. {suggestion(key, valid)}")
    return settings
