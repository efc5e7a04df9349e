"""A finished study, as far as its folder of results tells what it was computed from."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self, TypeVar

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.core.schema import validated
from scrflow.core.storage import as_stored, from_document, read_tables
from scrflow.core.tables import Tables
from scrflow.report.document import Provenance
from scrflow.studies.common.calibration import calibration_files
from scrflow.studies.common.earlier import (
    MODEL_FILE,
    MOVE_TABLES,
    earlier_files,
    without_presentation,
)
from scrflow.studies.common.panel_study import PanelStudy
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import Study

Keys = dict[str, Any]  # a study's settings as provenance.json has them
Model = TypeVar("Model")
Typed = TypeVar("Typed", bound=Study)
# A study must have these, though the move draws nothing.
ANY_FIGURES = {"formats": ["png"], "dpi": 100}
# A panel is stored, so the keys that read it are not needed again.
STORED_PANEL = {"source": "table", "path": "panel.csv"}


@dataclass(frozen=True)
class StoredResult:
    provenance: Provenance
    tables: Tables
    model_document: Any = None

    @classmethod
    def read(cls, folder: Path) -> Self:
        provenance = json.loads((folder / "provenance.json").read_bytes())
        return cls.of_files(provenance, earlier_files(str(folder)))

    @classmethod
    def of_files(cls, provenance: Provenance, files: Iterable[Path]) -> Self:
        named = {file.name: file for file in files}
        try:
            tables = read_tables(file for file in named.values() if file.suffix == ".csv")
            if one_column := [name for name, table in tables.items() if table.shape[1] == 1]:
                raise ValueError(f"{one_column[0]}.csv is not separated by commas")
            model = json.loads(named[MODEL_FILE].read_bytes()) if MODEL_FILE in named else None
        except ValueError as error:
            folder = named["capital.csv"].parent
            raise ScrflowError(f"{folder} has a damaged file ({error}). Copy it again.") from error
        return cls(without_presentation(provenance), tables, model)

    @classmethod
    def of_results(cls, provenance: Provenance, results: StudyResults) -> Self:
        tables = {name: as_stored(t) for name, t in results.tables.items() if name in MOVE_TABLES}
        return cls(without_presentation(provenance), tables, results.models.get(MODEL_FILE))

    @property
    def keys(self) -> Keys:
        return self.provenance["settings"]

    @property
    def calibration_files(self) -> dict[str, str]:
        choices = self.keys.get("calibration")
        paths = calibration_files(choices if isinstance(choices, list) else [choices])
        return {
            file: each for file, each in self.provenance["inputs"].items() if Path(file) in paths
        }

    @property
    def inputs(self) -> dict[str, str]:
        """The checksum of each file of data: not of a calibration, or its own earlier result."""
        calibrations, earlier = self.calibration_files, self.keys.get("earlier")
        return {
            file: checksum
            for file, checksum in self.provenance["inputs"].items()
            if file not in calibrations
            if not (earlier and Path(file).parent == Path(earlier).expanduser())
        }

    @property
    def release(self) -> tuple[str | None, set[str]]:
        """Builds of one version are told apart by the keys that their studies have."""
        return self.provenance["versions"].get("scrflow"), set(self.keys)

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            raise ScrflowError(phrase("A result lacks its file {file}.", file=f"{name}.csv"))
        return self.tables[name]

    def model(self, kind: type[Model]) -> Model:
        if self.model_document is None:
            raise ScrflowError(phrase("A result lacks its file {file}.", file=MODEL_FILE))
        return from_document(self.model_document, kind)


def study_of(keys: Mapping[str, Any], kind: type[Typed]) -> Typed:
    """Keys that an earlier release did not have get today's defaults."""
    if keys.get("data") and issubclass(kind, PanelStudy):
        keys = {**keys, "data": STORED_PANEL}
    return validated(kind, {**keys, "figures": ANY_FIGURES}, "provenance.json")


def require_stored_calibration(keys: Keys) -> None:
    """The file of that name may since have been edited."""
    if files := calibration_files([keys.get("calibration")]):
        raise ScrflowError(
            phrase("The calibration {file} is not stored with the results.", file=files[0])
        )
