"""The studies of a project folder, which must be the working directory."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.resources import ROOT
from scrflow.core.schema import validated
from scrflow.core.yaml_files import merged, read_yaml
from scrflow.studies.common.study import Study
from scrflow.studies.registry import KINDS
from scrflow.studies.study_files import STUDIES, study_files

DEFAULTS = Path("config/config.yaml")
Keys = Mapping[str, object]  # settings as written, before they are validated


@dataclass(frozen=True)
class Project:
    """`skipped` holds, for each study that waits for its data, the line that says so."""

    studies: dict[str, Study]
    skipped: dict[str, str]


def load_project(names: Sequence[str] = (), overrides: Keys | None = None) -> Project:
    """The named studies, or all. `overrides` win over the keys in every study's file."""
    project = Project({}, {})
    for name in names or study_files():
        study = load_study(name, overrides)
        if advice := study.missing_data():
            project.skipped[name] = f"{name} is skipped: {advice}."
        else:
            project.studies[name] = study
    return project


def load_study(name: str, overrides: Keys | None = None) -> Study:
    files = study_files()
    if name not in files:
        raise ScrflowError(f"There is no study '{name}' in {STUDIES}/. {suggestion(name, files)}")
    place = files[name].as_posix()
    if not re.fullmatch(r"\w[\w.-]*", name) or name in ("index.html", "reproduction.csv"):
        raise ScrflowError(f"{place}: rename the file using only letters, digits, - and _.")
    defaults = DEFAULTS if DEFAULTS.is_file() else None
    return study_from(read_yaml(files[name], place), place, defaults, overrides)


def study_from(
    content: Keys, place: str, defaults: Path | None, overrides: Keys | None = None
) -> Study:
    """A study of the keys in `content`, which errors call `place`.

    Later layers win: the shipped defaults, the project's `defaults` file (which must exist if it is
    given), `content`, and `overrides`. All but `content` may hold keys of other kinds of study.
    """
    shipped = _shared(read_yaml(ROOT / DEFAULTS, str(DEFAULTS)), str(DEFAULTS))
    project = _shared(read_yaml(defaults, str(defaults)), str(defaults)) if defaults else {}
    overrides = _shared(overrides or {}, "--config")
    all_keys = {**shipped, **project, **content, **overrides}
    model = str(all_keys.get("model", ""))
    if model not in KINDS:
        problem = f"there is no model '{model}'" if model else "`model` is missing"
        raise ScrflowError(f"{place}: {problem}. {suggestion(model, KINDS)}")
    schema = KINDS[model].settings

    def of_this_kind(layer: Keys) -> dict[str, object]:
        return {key: value for key, value in layer.items() if key in schema.model_fields}

    layers = [of_this_kind(shipped), of_this_kind(project), dict(content), of_this_kind(overrides)]
    if {*project, *overrides} - set(shipped):
        place += f" (with {defaults or DEFAULTS})"
    return validated(schema, schema.with_tables(reduce(merged, layers), place), place)


def _shared(settings: Keys, place: str) -> Keys:
    """Settings for all studies: each key must belong to some kind."""
    valid = sorted({key for kind in KINDS.values() for key in kind.settings.model_fields})
    for key in settings:
        if key not in valid:
            raise ScrflowError(f"{place}: unknown key `{key}`. {suggestion(key, valid)}")
    return settings
