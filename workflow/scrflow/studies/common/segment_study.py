"""Studies whose lines belong to segments, and which compare with the standard formula."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from scrflow.core.schema import Name, Settings, StepSettings
from scrflow.core.segments import Segment
from scrflow.models.standard_formula.calibration import NameOrFigures
from scrflow.studies.common.calibration import (
    CalibrationChoice,
    calibration_files,
    resolve_calibration,
)
from scrflow.studies.common.panel_study import PanelStudy, lines_as_mapping
from scrflow.studies.common.study import require_data_or_parameters


class LineSegment(Settings):
    segment: Segment | None = None
    """The Solvency II segment; by default recognised from the line's name."""


def segments_stated_in(lines: Mapping[str, LineSegment]) -> dict[str, str]:
    return {name: line.segment for name, line in lines.items() if line.segment}


class SegmentStudy(PanelStudy):
    lines: Annotated[
        Mapping[Name, LineSegment] | None, BeforeValidator(lines_as_mapping), Field(min_length=1)
    ] = None
    """`{name in the data: settings}`. Only these are modelled, unless `other_lines` is `keep`."""
    calibration: CalibrationChoice | None = None
    """The version of the standard formula: a name, a YAML file or your own figures. By default the
    one in force on the day after the last period, else `2020`."""
    non_proportional_factor: bool = True
    """Whether the standard formula lowers the premium risk of motor liability, fire and general
    liability to 80%, for non-proportional reinsurance."""

    def input_files(self) -> list[Path]:
        return super().input_files() + calibration_files([self.calibration])

    def check_references(self) -> None:
        resolve_calibration(self.calibration)

    def line_names(self) -> list[str] | None:
        return list(self.lines) if self.lines else None

    def stated_segments(self) -> dict[str, str]:
        return segments_stated_in(self.lines or {})


class SegmentSimulationSettings(StepSettings):
    """What it takes to simulate a model and to compare it with the standard formula."""

    seed: int
    draws: int
    calibration: NameOrFigures | None
    non_proportional_factor: bool


class FittedSegmentStudy(SegmentStudy):
    """One that fits a small model to its panel, or takes the model's parameters."""

    parameters: object = None  # each kind gives its type

    @model_validator(mode="after")
    def _check_source(self) -> Self:
        require_data_or_parameters(self.data, self.parameters)
        if self.data is None and (self.lines or self.entities):
            raise ValueError(
                "`lines` and `entities` choose from `data`; with `parameters`, list just "
                "what you want"
            )
        return self
