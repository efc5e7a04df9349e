"""Linear trends of each line's accounts, and next year's net result (the paper's eq. 7)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.data.panel.selection import find_line
from scrflow.models.standard_formula.lines import assign_segments
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import Rows, StudyResults, fit_each
from scrflow.studies.common.tables import Row
from scrflow.studies.net_result.model import Line, Market, Model

SIGNS = {"earned_premium": 1, "incurred_losses": -1, "expenses": -1, "other_expenses": -1}
MIN_YEARS = 5
COLUMNS = {
    "components": "entity line component prediction deviation slope prediction_deviation",
    "trends": "entity line component period observed fitted",
}


@dataclass(frozen=True)
class Trend:
    """`fitted` runs one year past the data."""

    slope: float
    fitted: np.ndarray
    residuals: np.ndarray
    variance: float
    prediction_variance: float


def fit_trend(values: np.ndarray) -> Trend:
    count = len(values)
    time = np.arange(count + 1) - (count - 1) / 2
    spread = time[:-1] @ time[:-1]
    slope = time[:-1] @ values / spread
    fitted = values.mean() + slope * time
    residuals = values - fitted[:-1]
    variance = residuals @ residuals / (count - 2)
    return Trend(
        slope, fitted, residuals, variance, variance * (1 + 1 / count + time[-1] ** 2 / spread)
    )


def fit(data: StudyData, settings: Mapping[str, Any]) -> tuple[Model, StudyResults]:
    panel = data.panel
    rows: Rows = []
    notices: list[Notice] = []
    if panel is None:
        markets = [_given(settings["parameters"], rows, notices)]
    else:
        reserves = {
            find_line(n, set(panel["line"])): v for n, v in settings["reserve_volumes"].items()
        }
        entities = dict(list(panel.groupby("entity")))
        fitted = partial(_fitted, {**settings, "reserves": reserves})
        markets = fit_each(entities, fitted, rows, notices)
    return Model(markets), StudyResults.of(rows, COLUMNS, notices)


def _given(market: Mapping[str, Any], rows: Rows, notices: list[Notice]) -> Market:
    stated = {name: line["segment"] for name, line in market["lines"].items() if line["segment"]}
    segments, unknown = assign_segments(list(market["lines"]), stated)
    notices += unknown
    lines = []
    for name, line in sorted(market["lines"].items()):
        means = {component: line[component][0] for component in SIGNS}
        deviations = {component: abs(math.prod(line[component])) for component in SIGNS}
        keys = {"entity": market["entity"], "line": name}
        rows += [
            (
                "components",
                keys | {"component": c, "prediction": means[c], "deviation": deviations[c]},
            )
            for c in SIGNS
        ]
        mean = sum(SIGNS[component] * means[component] for component in SIGNS)
        lines.append(
            Line(
                name,
                segments[name],
                mean,
                math.hypot(*deviations.values()),
                line["premium_volume"],
                line["reserve_volume"],
            )
        )
    return Market(market["entity"], lines)


def _whole_years(rows: pd.DataFrame, name: str, notices: list[Notice]) -> pd.DataFrame:
    years = rows.groupby(rows["period"].str[:4])
    whole = years.size() == Period.parse(rows["period"].iloc[0]).per_year
    if not whole.all():
        notices.append(
            note(f"Years without all their periods are left out: {listing(whole.index[~whole])}.")
        )
    if whole.sum() < MIN_YEARS:
        raise ScrflowError(
            f"{name} has {whole.sum()} whole years, and a trend needs {MIN_YEARS}. Add years, "
            "or leave the line out."
        )
    present = [
        component for component in SIGNS if component in rows and rows[component].notna().all()
    ]
    if absent := [component for component in SIGNS if component not in present]:
        notices.append(
            warning(f"{name} lacks {listing(absent)} in some or all years, so they are left out.")
        )
    return years[present].sum()[whole]


def _fitted(
    settings: Mapping[str, Any], panel: pd.DataFrame, rows: Rows, notices: list[Notice]
) -> Market:
    entity = panel["entity"].iloc[0]
    segments, unknown = assign_segments(sorted(set(panel["line"])), settings["segments"])
    notices += unknown
    lines, residuals, unreserved = [], [], []
    for name, own in panel.groupby("line"):
        years = _whole_years(own, series_name(entity, name), notices)
        components = list(years)
        years["net_result"] = sum(SIGNS[component] * years[component] for component in components)
        trends = {component: fit_trend(years[component].to_numpy()) for component in years}
        rows += _trend_rows({"entity": entity, "line": name}, years, trends)
        net = trends["net_result"]
        if math.sqrt(net.variance) <= 1e-9 * years["earned_premium"].mean():
            raise ScrflowError(
                f"{series_name(entity, name)} lies exactly on its trend. Check its figures, "
                "or leave it out."
            )
        variance = {
            "residual": sum(trends[component].variance for component in components),
            "prediction": sum(trends[component].prediction_variance for component in components),
            "net_result": net.variance,
        }[settings["variance"]]
        reserve = settings["reserves"].get(name, own.iloc[-1].get("outstanding_claims"))
        unreserved += [name] * bool(pd.isna(reserve))
        premium = max(years["earned_premium"].iloc[-1], trends["earned_premium"].fitted[-1])
        lines.append(
            Line(
                name,
                segments[name],
                net.fitted[-1],
                math.sqrt(variance),
                premium,
                0.0 if pd.isna(reserve) else reserve,
            )
        )
        residuals.append(net.residuals)
    if unreserved:
        notices.append(
            warning(
                f"{entity}: no reserves for {listing(unreserved)}, so the standard formula "
                "covers their premium risk alone. Set `reserve_volumes`."
            )
        )
    count = min(map(len, residuals))
    estimated = (
        np.corrcoef([own[-count:] for own in residuals]).tolist() if len(lines) > 1 else None
    )
    if estimated:
        notices.append(
            note(
                f"{entity}: each estimated correlation rests on {count} years, and has a "
                f"standard error of about {(count - 2) ** -0.5:.2f}."
            )
        )
    return Market(entity, lines, estimated, Period.parse(panel["period"].max()))


def _trend_rows(keys: Row, years: pd.DataFrame, trends: Mapping[str, Trend]) -> Rows:
    rows: Rows = []
    for component, trend in trends.items():
        own = keys | {"component": component}
        spreads = {
            "deviation": math.sqrt(trend.variance),
            "prediction_deviation": math.sqrt(trend.prediction_variance),
        }
        rows.append(
            ("components", own | {"prediction": trend.fitted[-1], "slope": trend.slope} | spreads)
        )
        points = enumerate(
            zip([*years[component], None], trend.fitted, strict=True), start=int(years.index[0])
        )
        rows += [
            ("trends", own | {"period": str(year), "observed": seen, "fitted": fitted})
            for year, (seen, fitted) in points
        ]
    return rows
