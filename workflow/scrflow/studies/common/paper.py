"""What each kind of study tells its board paper. All amounts are in the data's unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.report.document import KeyFigure
from scrflow.report.language import Labels, say
from scrflow.report.rounding import Rounding

# Where a model gives no range, the board paper shows the simulation's 95% interval.
STANDARD_ERRORS = 1.96
# A narrower one would vanish in the rounding, and suggest a precision that no model has.
NARROWEST_MARGIN = 0.005
# The results call an entity so when its data gives no name.
UNNAMED = Labels(
    {
        "Company": phrase("The company"),
        "Portfolio": phrase("The portfolio"),
        "Market": phrase("The market"),
    }
)


@dataclass(frozen=True)
class Position:
    """An entity's capital, and what stands beside it."""

    entity: str
    capital: float
    volume: float
    sources: Mapping[str, float]  # the parts that the capital comes from, by their names
    mc_error: float | None = None
    model_range: tuple[float, float] | None = None
    formula: float | None = None
    expected_result: float | None = None  # a profit is positive
    expected_result_error: float | None = None
    own_funds: float | None = None
    solvency_ratio: float | None = None
    is_partial: bool = False  # an SCR that lacks a module
    further_amounts: Mapping[str, float] = field(default_factory=dict)  # for tables, by their names
    line_shares: Mapping[str, float] = field(default_factory=dict)  # these rank the warnings

    @property
    def name(self) -> str:
        return UNNAMED.name(self.entity)

    @property
    def range(self) -> tuple[float, float] | None:
        if self.model_range or self.mc_error is None:
            return self.model_range
        margin = STANDARD_ERRORS * self.mc_error
        if margin < NARROWEST_MARGIN * abs(self.capital):
            return None
        return self.capital - margin, self.capital + margin

    @property
    def ratio(self) -> float | None:
        return self.capital / self.volume if self.volume > 0 else None

    def rounding(self, unit: str | None) -> Rounding:
        if self.mc_error is None:
            return Rounding.supported(self.capital, None, unit)
        low, high = self.range or (self.capital, self.capital)
        return Rounding.supported(self.capital, high - low, unit)


@dataclass(frozen=True)
class Paper:
    """Its texts are translated. `answer`, `findings` and `further_figures` speak of the first
    position, and are shown only if it is the only one."""

    positions: Sequence[Position]
    unit: str | None
    method: str  # of the headline; for the standard formula, its calibration
    subtitle: str
    answer: str
    scope: str
    certainty: str
    capital_name: str
    ratio_name: str  # of capital over volume, as in 'Capital over premium'
    sources_caption: str
    method_name: str = ""  # where the study can choose
    formula_name: str = ""
    moved_name: str = ""  # of the figure in move.csv, unless that is the capital
    is_before_expenses: bool = False  # the expected result
    expected_detail: str = ""  # what the expected result is made of
    remarks: Sequence[str] = ()  # on all positions
    findings: Sequence[str] = ()
    further_figures: Sequence[KeyFigure] = ()

    @property
    def expected_name(self) -> str:
        if self.is_before_expenses:
            return say("Expected result before expenses")
        return say("Expected result")


def known(value: float | None) -> float | None:
    """A table's cell, which may be empty."""
    return None if pd.isna(value) else value


def range_of(row: pd.Series) -> tuple[float, float] | None:
    """From a row of capital.csv."""
    return None if pd.isna(row.get("low")) else (row["low"], row["high"])


def shares_by_line(allocation: pd.DataFrame) -> dict[str, float]:
    allocated = allocation.groupby("line")["allocated"].sum()
    return (allocated / allocated.sum()).to_dict() if allocated.sum() else {}
