"""Linear trends of each line's accounts, and next year's net result (Bermúdez et al., eq. 7)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.core.tables import Row
from scrflow.data.panel.selection import find_line
from scrflow.data.sources.extract import MEASURE_NAMES
from scrflow.models.copulas.histories import pairwise_correlation, side_by_side, young_line_notices
from scrflow.models.standard_formula.lines import assign_segments
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import StudyResults, fit_each
from scrflow.studies.common.segment_study import segments_stated_in
from scrflow.studies.net_result.model import Line, Market, Model
from scrflow.studies.net_result.settings import FitSettings, GivenMarket
from scrflow.studies.net_result.tables import ComponentRow, TrendRow

# The components of the net result, each with its sign.
SIGNS = {"earned_premium": 1, "incurred_losses": -1, "expenses": -1, "other_expenses": -1}
# Assumed: it leaves three degrees of freedom for the variance about a trend.
MIN_YEARS = 5
# The smallest change in a correlation that shows in two decimals.
VISIBLE_CHANGE = 0.005


@dataclass(frozen=True)
class Trend:
    """A least-squares line through yearly values. `fitted` runs one year past the data."""

    slope: float
    fitted: np.ndarray
    residuals: np.ndarray
    variance: float
    prediction_variance: float


def fit_trend(values: np.ndarray) -> Trend:
    count = len(values)
    time = np.arange(count + 1) - (count - 1) / 2  # centred on the observed years
    sum_of_squares = time[:-1] @ time[:-1]
    slope = time[:-1] @ values / sum_of_squares
    fitted = values.mean() + slope * time
    residuals = values - fitted[:-1]
    variance = residuals @ residuals / (count - 2)
    prediction_variance = variance * (1 + 1 / count + time[-1] ** 2 / sum_of_squares)
    return Trend(slope, fitted, residuals, variance, prediction_variance)


def fit(data: StudyData, settings: FitSettings) -> tuple[Model, StudyResults]:
    rows: list[Row] = []
    notices: list[Notice] = []
    if data.panel is not None:
        panels, lines = dict(list(data.panel.groupby("entity"))), set(data.panel["line"])
        reserves = {find_line(name, lines): size for name, size in settings.reserve_volumes.items()}
        markets = fit_each(panels, partial(_fitted, settings, reserves), rows, notices)
    elif settings.parameters:
        markets = [_given(settings.parameters, rows, notices)]
    return Model(markets), StudyResults.of(rows, (ComponentRow, TrendRow), notices)


def _given(market: GivenMarket, rows: list[Row], notices: list[Notice]) -> Market:
    segments, unknown = assign_segments(list(market.lines), segments_stated_in(market.lines))
    notices += unknown
    lines = []
    for name, account in sorted(market.lines.items()):
        components = []
        for component in SIGNS:
            prediction, variation = getattr(account, component)
            deviation = abs(prediction * variation)
            components.append(ComponentRow(market.entity, name, component, prediction, deviation))
        rows += components
        mean = sum(SIGNS[row.component] * row.prediction for row in components)
        deviation = math.hypot(*(row.deviation for row in components))
        volumes = account.premium_volume, account.reserve_volume
        lines.append(Line(name, segments[name], mean, deviation, *volumes))
    return Market(market.entity, lines)


def _fitted(
    settings: FitSettings,
    stated_reserves: Mapping[str, float],
    panel: pd.DataFrame,
    rows: list[Row],
    notices: list[Notice],
) -> Market:
    entity = panel["entity"].iloc[0]
    segments, unknown = assign_segments(sorted(set(panel["line"])), settings.segments)
    notices += unknown
    lines, residuals, without_reserves = [], [], []
    for name, accounts in panel.groupby("line"):
        years = _whole_years(entity, name, accounts, notices)
        years["net_result"] = sum(SIGNS[component] * years[component] for component in years)
        trends = {component: fit_trend(years[component].to_numpy()) for component in years}
        rows += _trend_rows(entity, name, years, trends)
        net = trends["net_result"]
        if math.sqrt(net.variance) <= 1e-9 * years["earned_premium"].mean():
            raise ScrflowError(
                phrase(
                    "{name} lies exactly on its trend. Check its figures, or leave it out.",
                    name=series_name(entity, name),
                )
            )
        components = [trends[component] for component in SIGNS if component in trends]
        variance = {
            "residual": sum(trend.variance for trend in components),
            "prediction": sum(trend.prediction_variance for trend in components),
            "net_result": net.variance,
        }[settings.variance]
        premium = max(years["earned_premium"].iloc[-1], trends["earned_premium"].fitted[-1])
        if settings.premium_volume == "largest":
            written = _written_premiums(entity, name, accounts, years.index)
            next_year = fit_trend(written).fitted[-1], trends["earned_premium"].fitted[-1]
            premium = max(written[-1], *next_year)
        reserve = stated_reserves.get(name, accounts.iloc[-1].get("outstanding_claims"))
        if pd.isna(reserve):
            without_reserves.append(name)
            reserve = 0.0
        deviation = math.sqrt(variance)
        lines.append(Line(name, segments[name], net.fitted[-1], deviation, premium, reserve))
        residuals.append(net.residuals)
    if without_reserves:
        notices.append(
            warning(
                "reserves_missing",
                "{entity}: no reserves for {lines}, so the standard formula covers their premium "
                "risk alone. Set `reserve_volumes`.",
                entity=entity,
                lines=without_reserves,
            )
        )
    estimated = _correlation(entity, lines, residuals, notices) if len(lines) > 1 else None
    return Market(entity, lines, estimated, Period.parse(panel["period"].max()))


def _written_premiums(
    entity: str, line: str, accounts: pd.DataFrame, years: pd.Index
) -> np.ndarray:
    """Their sum in each of the whole `years`, for eq. 2 of Bermúdez et al."""
    accounts = accounts[accounts["period"].str[:4].isin(years)]
    written = accounts.reindex(columns=["written_premium"])["written_premium"]
    if written.isna().any():
        period = accounts["period"][written.isna()].iloc[0]
        raise ScrflowError(
            phrase(
                "{name} has no written_premium for {period}. Add it, or set `premium_volume: "
                "earned`.",
                name=series_name(entity, line),
                period=period,
            )
        )
    return written.groupby(accounts["period"].str[:4]).sum().to_numpy(dtype=float)


def _correlation(
    entity: str, lines: list[Line], residuals: list[np.ndarray], notices: list[Notice]
) -> list[list[float]]:
    """The correlation matrix of the lines' residuals, each pair over the years that it shares."""
    table = side_by_side(residuals)
    years = min(map(len, residuals))
    about = {"entity": entity, "years": years, "error": (years - 2) ** -0.5}
    if years == len(table):
        notice = note(
            "correlation_error",
            "{entity}: each estimated correlation rests on {years} years, and has a standard "
            "error of about {error:.2f}.",
            **about,
        )
    else:
        notice = note(
            "correlation_error",
            "{entity}: the estimated correlations rest on {years} to {most} years, and have "
            "standard errors of up to about {error:.2f}.",
            most=len(table),
            **about,
        )
    notices.append(notice)
    notices += young_line_notices(list(map(len, residuals)), [line.name for line in lines], entity)
    matrix, change = pairwise_correlation(table, [line.deviation for line in lines])
    if change >= VISIBLE_CHANGE:
        notices.append(
            note(
                "correlations_reconciled",
                "{entity}: correlations from different years contradict each other, so those of "
                "the younger lines are moved, by up to {change:.2f}.",
                entity=entity,
                change=change,
            )
        )
    return matrix.tolist()


def _whole_years(
    entity: str, line: str, accounts: pd.DataFrame, notices: list[Notice]
) -> pd.DataFrame:
    """A line's sums over complete calendar years (year, component)."""
    years = accounts.groupby(accounts["period"].str[:4])
    whole = years.size() == Period.parse(accounts["period"].iloc[0]).per_year
    if not whole.all():
        notices.append(
            note(
                "incomplete_years",
                "Years without all their periods are left out: {years}.",
                entity=entity,
                line=line,
                years=whole.index[~whole],
            )
        )
    if whole.sum() < MIN_YEARS:
        raise ScrflowError(
            phrase(
                "{name} has {count} whole years, and a trend needs {minimum}. Add years, or leave "
                "the line out.",
                name=series_name(entity, line),
                count=whole.sum(),
                minimum=MIN_YEARS,
            )
        )
    present = [name for name in SIGNS if name in accounts and accounts[name].notna().all()]
    if absent := [name for name in SIGNS if name not in present]:
        notices.append(
            warning(
                "components_missing",
                "{entity}, line '{line}' lacks {components} in some or all years, so they are "
                "left out.",
                entity=entity,
                line=line,
                components=[MEASURE_NAMES[name] for name in absent],
            )
        )
    return years[present].sum()[whole]


def _trend_rows(
    entity: str, line: str, years: pd.DataFrame, trends: Mapping[str, Trend]
) -> Iterator[Row]:
    for component, trend in trends.items():
        keys = entity, line, component
        deviation, prediction_deviation = np.sqrt([trend.variance, trend.prediction_variance])
        yield ComponentRow(*keys, trend.fitted[-1], deviation, trend.slope, prediction_deviation)
        observed = [*years[component], None]  # next year is not yet observed
        for step, fitted in enumerate(trend.fitted):
            yield TrendRow(*keys, str(int(years.index[0]) + step), observed[step], fitted)
