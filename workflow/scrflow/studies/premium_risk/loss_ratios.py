"""Loss ratios (Hasgül's eq. 3.2), their statistics (Table 5.1), and their split by line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, each_entity_apart, note, warning
from scrflow.core.periods import Period
from scrflow.data.panel.selection import find_line
from scrflow.models.margins.series import Series, checked_series
from scrflow.studies.premium_risk.exposure import Exposure

MAX_LINES = 30
# Fewer years than this say little about a one-in-200 year.
FEW_PERIODS, FEW_YEARS = 20, 5


@dataclass(frozen=True)
class LossRatios:
    table: pd.DataFrame
    series: list[Series]
    exposures: list[Exposure]
    notices: list[Notice]


def compute_loss_ratios(
    panel: pd.DataFrame,
    *,
    expense_share: float,
    volumes: Mapping[str, float],
    unseen: float | None = None,
    named_lines: Sequence[str] = (),
) -> LossRatios:
    """`volumes` are the study's own, which replace the last twelve months' premium."""
    for line in named_lines:
        find_line(line, set(panel["line"]))
    expenses = panel.get("expenses", pd.Series(float("nan"), index=panel.index))
    costs = panel["incurred_losses"] + expense_share * expenses.fillna(0.0)
    panel = panel.assign(loss_ratio=costs / panel["earned_premium"])
    stated = {find_line(line, set(panel["line"])): volume for line, volume in volumes.items()}
    by_entity, notices = dict(list(panel.groupby("entity"))), list[Notice]()
    usable = each_entity_apart(by_entity, lambda e: _entity_lines(by_entity[e], stated), notices)
    panel = panel[panel["entity"].isin(usable)]
    result = LossRatios(panel[["entity", "line", "period", "loss_ratio"]], [], [], notices)
    for entity, (series, exposure) in usable.items():
        result.series.extend(series)
        result.exposures.append(exposure)
        for each in series:
            exposure.own_sigmas[each.line] = float(
                np.std(each.projected_from(unseen).ratios, ddof=1)
            )
        if short := [each.line for each in series if _is_short(each)]:
            text = f"{entity}: short history ({listing(short)}), so the capital is very uncertain."
            notices.append(warning(text))
    notices += _expense_notices(panel[expenses[panel.index].isna()], panel, expense_share)
    return result


def _entity_lines(rows: pd.DataFrame, stated: Mapping[str, float]) -> tuple[list[Series], Exposure]:
    entity = rows["entity"].iloc[0]
    series = [
        checked_series(entity, line, Period.parse(own["period"].iloc[0]), own["loss_ratio"])
        for line, own in rows.groupby("line")
    ]
    if len(series) > MAX_LINES:
        raise ScrflowError(
            f"{entity} has {len(series)} lines, and the limit is {MAX_LINES}. Choose some "
            "with `lines`, or add small ones together."
        )
    return series, _exposure(rows, series, stated)


def _is_short(series: Series) -> bool:
    return len(series.ratios) < max(FEW_PERIODS, FEW_YEARS * series.per_year)


def _exposure(rows: pd.DataFrame, series: list[Series], stated: Mapping[str, float]) -> Exposure:
    last = series[0].end
    exposure = Exposure(series[0].entity, last, {}, {})
    for each in series:
        if len(each.ratios) < last.per_year:
            raise ScrflowError(
                f"{each.name} is too short: its volume needs twelve months of premium. Add "
                "history, or leave the line out."
            )
        earned = rows.loc[rows["line"] == each.line, "earned_premium"].to_numpy()
        amounts = np.column_stack([earned, earned * each.ratios])[len(earned) % last.per_year :]
        exposure.years[each.line] = amounts.reshape(-1, last.per_year, 2).sum(axis=1).tolist()
        premiums = earned.tolist()[-last.per_year :]
        by_part = premiums[-last.part :] + premiums[: -last.part]
        exposure.volumes[each.line] = stated.get(each.line, sum(premiums))
        exposure.shares[each.line] = [premium / sum(premiums) for premium in by_part]
    return exposure


def _expense_notices(without: pd.DataFrame, panel: pd.DataFrame, share: float) -> list[Notice]:
    if without.empty or share == 0:
        return []
    if len(without) == len(panel):
        return [note("The data has no expenses, so loss ratios hold losses alone.")]
    names = listing(dict.fromkeys(without["entity"] + ", " + without["line"]))
    return [warning(f"Without expenses, unlike the other lines: {names}.")]


def describe_loss_ratios(table: pd.DataFrame) -> pd.DataFrame:
    """Skewness and excess kurtosis use the sample deviation, as R's psych::describe does."""

    def statistics(ratios: pd.Series) -> dict[str, float]:
        standardised = (ratios - ratios.mean()) / ratios.std()
        return {
            "periods": len(ratios),
            "min": ratios.min(),
            "median": ratios.median(),
            "mean": ratios.mean(),
            "max": ratios.max(),
            "sd": ratios.std(),
            "skewness": (standardised**3).mean(),
            "kurtosis": (standardised**4).mean() - 3,
        }

    return pd.DataFrame(
        {"entity": entity, "line": line, **statistics(rows["loss_ratio"])}
        for (entity, line), rows in table.groupby(["entity", "line"])
    )
