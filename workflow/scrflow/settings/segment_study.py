"""A study of lines that takes a panel or published parameters, and compares with the formula."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from scrflow.segments import Segment
from scrflow.settings.calibration import CalibrationChoice, calibration_files, resolve_calibration
from scrflow.settings.panel_study import PanelStudy, lines_as_mapping
from scrflow.settings.schema import Name, Settings
from scrflow.settings.study import Slice


class LineSegment(Settings):
    segment: Segment | None = None
    """The Solvency II segment; by default recognised from the line's name."""


class SegmentStudy(PanelStudy):
    lines: Annotated[
        dict[Name, LineSegment] | None, BeforeValidator(lines_as_mapping), Field(min_length=1)
    ] = None
    """`{name in the data: settings}`. If given, only these lines are modelled."""
    calibration: CalibrationChoice | None = None
    """Of the standard formula. By default the one in force after the last period, else `2020`."""
    non_proportional_factor: bool = True
    """Whether the standard formula takes 80% of the deviation where the law does."""

    def input_files(self) -> list[Path]:
        return super().input_files() + calibration_files([self.calibration])

    def check_references(self) -> None:
        resolve_calibration(self.calibration)

    def line_names(self) -> list[str] | None:
        return list(self.lines) if self.lines else None

    def for_fit(self) -> Slice:
        segments = {name: line.segment for name, line in (self.lines or {}).items() if line.segment}
        return {"model": self.model, "segments": segments}

    def for_simulation(self) -> Slice:
        settings = self.model_dump(include={"model", "seed", "draws", "non_proportional_factor"})
        return settings | {"calibration": resolve_calibration(self.calibration)}

    def require_panel_keys_unused(self) -> None:
        if self.data is None and (self.lines or self.entities):
            raise ValueError(
                "`lines` and `entities` choose from `data`; with `parameters`, list just "
                "what you want"
            )
