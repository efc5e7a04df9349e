"""The move of the standard formula's SCR, from the stored volumes, charges and calibration.

Holdings and exposures are not stored, so the charges that rest on them are taken as they stand.
"""

import ast
import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.naming import fold
from scrflow.core.schema import validated
from scrflow.models.risk.measures import Estimate
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.charges import PARTS
from scrflow.models.standard_formula.company import Company, PremiumParts, Volume
from scrflow.models.standard_formula.figures import RegulatoryFigures
from scrflow.report.formats import rows_where
from scrflow.studies.common.move import (
    NEW_DATA,
    RESTATEMENTS,
    ROUNDING,
    SETTINGS,
    VOLUME,
    Comparison,
    Recompute,
    Route,
    Stage,
    stored_figures,
)
from scrflow.studies.common.stored_result import StoredResult, study_of
from scrflow.studies.standard_formula.companies import with_figures
from scrflow.studies.standard_formula.settings import CompanyFigures, StandardFormulaStudy

METHOD = "standard_formula"
VOLUMES = ["premium_volume", "reserve_volume", "diversification"]
# The calibration's figures that the stored volumes already rest on.
IN_VOLUMES = ("multi_year_share", "undiversified_segments")
# The charges that do not follow from the volumes.
HELD = (
    *("market", "default", "life", "intangibles"),
    *(part for module in ("non_life", "health") for part in PARTS[module][1:]),
)
OTHER_TABLES = ("holdings", "cash_flows", "yield_curve", "counterparties", "exposures")
# A company's keys that do not reach the SCR, or are settings.
NOT_DATA = {
    *("own_funds", "mcr_own_funds", "mcr_floor", "undertaking", "life_linear_mcr", "risk_margin"),
    "non_proportional_factor",
}


def headlines(result: StoredResult) -> dict[str, Estimate]:
    return stored_figures(result.table("capital"), method=METHOD, measure="scr")


class _Side:
    """One company in one of the two results."""

    def __init__(self, result: StoredResult, entity: str) -> None:
        self.result, self.entity = result, entity
        self.study = study_of(result.keys, StandardFormulaStudy)
        named = (f for name, f in self.study.companies.items() if fold(name) == fold(entity))
        self.figures: CompanyFigures = next(named, self.study.company)
        self.base = self.rows("capital", scenario="base")["calibration"].iloc[0]

    def rows(self, table: str, **values: str) -> pd.DataFrame:
        return rows_where(self.result.table(table), entity=self.entity, method=METHOD, **values)

    def volumes(self, calibration: str, factor: float = 1.0) -> pd.DataFrame:
        rows = self.rows("segments", calibration=calibration).set_index("segment")
        return rows[VOLUMES].astype(float).sort_index() * [factor, factor, 1.0]

    def charges(self, calibration: str) -> dict[str, float]:
        rows = self.rows("capital", calibration=calibration)
        return dict(zip(rows["measure"], rows["value"], strict=True))

    def calibration_figures(self, calibration: str) -> dict[str, str]:
        rows = rows_where(self.result.table("calibration"), calibration=calibration)
        return dict(zip(rows["figure"], rows["setting"], strict=True))

    @property
    def covered(self) -> bool | list[str]:
        own = self.figures.non_proportional_factor
        return self.study.non_proportional_factor if own is None else own  # type: ignore[return-value]

    @property
    def other_settings(self) -> tuple[object, ...]:
        return self.study.cash_flow_basis, self.study.currency

    @property
    def other_data(self) -> tuple[object, ...]:
        """All but the volumes. A file that holds both counts here too."""
        data = self.study.data
        tables = [table for name in OTHER_TABLES if (table := getattr(data, name))]
        apart = (data, data.experience, data.triangles)
        unused = {Path(each.path) for each in apart if each and each.path}
        unused -= {Path(table.path) for table in tables}
        inputs = self.result.inputs
        files = {
            inputs[file] for file in inputs if unused.isdisjoint([Path(file), *Path(file).parents])
        }
        reading = [table.model_dump(exclude={"path"}) for table in tables]
        stated = self.figures.model_dump(exclude=NOT_DATA)
        return files, reading, stated, self.study.valuation_date, self.study.euro_rate


def route(comparison: Comparison) -> Route:
    old, new = (_Side(each, comparison.entity) for each in (comparison.before, comparison.after))
    earlier_figures = old.calibration_figures(old.base)

    def is_earlier(name: str, only: tuple[str, ...] = ()) -> bool:
        """Whether today's calibration of that name has the earlier figures."""
        figures = new.calibration_figures(name)
        compared = set(only) or figures.keys() | earlier_figures.keys()
        if not comparison.same_release and name == old.base:
            compared &= figures.keys() & earlier_figures.keys()
        return all(figures.get(each) == earlier_figures.get(each) for each in compared)

    names = list(new.rows("capital")["calibration"].unique())
    alike = next(filter(is_earlier, names), None)
    for_volumes = next((name for name in names if is_earlier(name, IN_VOLUMES)), None)
    earlier_volumes = old.volumes(old.base)
    volumes = new.volumes(for_volumes or new.base, 1 / comparison.factor)
    new_volumes = not _same_volumes(earlier_volumes, volumes)
    if comparison.same_files and old.study.data == new.study.data:
        new_volumes = False
    new_data = old.other_data != new.other_data
    same_rest = old.other_settings == new.other_settings
    new_settings = alike != new.base or old.covered != new.covered or not same_rest

    def earlier_with(volumes: pd.DataFrame) -> Estimate:
        return comparison.converted(_scr(old, old.base, volumes, old.covered))

    # The last cause that changed leads to today's stored SCR, with all that follows from it.
    resized: Recompute | None = None
    if for_volumes and (new_data or new_settings or not comparison.same_release):
        resized = partial(earlier_with, volumes)
    with_data: Recompute | None = None
    if new_settings and alike and same_rest:
        with_data = partial(_scr, new, alike, new.volumes(alike), old.covered)
    # Figures of one date that differ are restated; those of a later date are new.
    dates = old.study.valuation_date, new.study.valuation_date
    is_later = None if None in dates else dates[0] != dates[1]
    stages = [
        Stage(VOLUME, new_volumes, resized),
        Stage(NEW_DATA, new_data and is_later is not False, with_data if is_later else None),
        Stage(RESTATEMENTS, new_data and not is_later, with_data),
        Stage(SETTINGS, new_settings),
    ]
    return Route(partial(earlier_with, earlier_volumes), stages)


def _same_volumes(old: pd.DataFrame, new: pd.DataFrame) -> bool:
    return old.index.equals(new.index) and np.allclose(old, new, rtol=ROUNDING, atol=0)


def _calibration(name: str, stored: dict[str, str]) -> Calibration:
    """The reverse of calibration.csv, but for catastrophe risk, whose charges are held."""
    figures: dict[str, Any] = {}
    for path, setting in stored.items():
        *parents, key = path.split(".")
        if "catastrophe" not in parents:
            within = figures
            for parent in parents:
                within = within.setdefault(parent, {})
            try:
                within[key] = ast.literal_eval(setting)
            except (ValueError, SyntaxError):
                within[key] = setting
    return Calibration(name, name, validated(RegulatoryFigures, figures, "calibration.csv"), {})


def _scr(side: _Side, name: str, volumes: pd.DataFrame, covered: bool | list[str]) -> Estimate:
    """The side's SCR under its calibration of that name, with these volumes and cover."""
    calibration = _calibration(name, side.calibration_figures(name))
    rows = [
        Volume(
            row.Index, PremiumParts(share * row.premium_volume), share * row.reserve_volume, f"{n}"
        )
        for row in volumes.itertuples()
        for n, share in enumerate(_regional_shares(row.diversification))
    ]
    company = with_figures(Company(rows), side.figures)
    held = {each: charge for each, charge in side.charges(name).items() if each in HELD}
    company = replace(company, non_proportional=covered, charges=held | dict(company.charges))
    return Estimate(float(assess(company, calibration).charges["scr"]), math.nan)


def _regional_shares(diversification: float) -> list[float]:
    """Shares whose squares add up to the stored DIV of Annex III: all equal but the last."""
    if not 0 < diversification < 1:
        return [1.0]
    count = math.ceil(1 / diversification)
    share = (1 + math.sqrt(max(count * diversification - 1, 0) / (count - 1))) / count
    return [share] * (count - 1) + [1 - (count - 1) * share]
