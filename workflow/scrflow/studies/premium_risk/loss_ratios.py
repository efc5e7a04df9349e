"""Loss ratios (Hasgül's eq. 3.2), their statistics (Table 5.1), and their split by line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, each_entity_apart, note, warning
from scrflow.core.periods import Period
from scrflow.core.tables import Row, table_of
from scrflow.data.panel.selection import find_line
from scrflow.models.margins.series import Series, checked_series
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.exposure import Exposure

# A vine's edges, and so its time, grow with the square of the lines.
MAX_LINES = 30
# Less history than this says little about a one-in-200 year.
FEW_PERIODS, FEW_YEARS = 20, 5


class DescriptiveRow(Row, table="descriptives"):
    entity: str
    line: str
    periods: int
    min: float
    median: float
    mean: float
    max: float
    sd: float
    skewness: float
    kurtosis: float


@dataclass(frozen=True)
class Book:
    """One entity's lines: their loss ratios, their premiums by period, and next year's."""

    series: list[Series]
    premiums: dict[str, list[float]]
    exposure: Exposure


@dataclass(frozen=True)
class LossRatios:
    books: dict[str, Book]
    results: StudyResults


def compute_loss_ratios(
    panel: pd.DataFrame,
    expense_share: float,
    volumes: Mapping[str, float],
    unseen: float | None = None,
    named_lines: Sequence[str] = (),
) -> LossRatios:
    """`volumes` replace the last twelve months' premium. `unseen` is the hold-out of a study that
    does not refit. `named_lines` are those that its scenarios name, which must exist."""
    for line in named_lines:
        find_line(line, set(panel["line"]))
    stated = {find_line(line, set(panel["line"])): volume for line, volume in volumes.items()}
    panel = panel.assign(expenses=panel.get("expenses", np.nan))
    costs = panel["incurred_losses"] + expense_share * panel["expenses"].fillna(0.0)
    panel = panel.assign(loss_ratio=costs / panel["earned_premium"])
    by_entity, notices = dict(list(panel.groupby("entity"))), list[Notice]()
    books = each_entity_apart(by_entity, lambda e: _book(by_entity[e], stated, unseen), notices)
    for entity, book in books.items():
        if short := [each.line for each in book.series if _is_short(each)]:
            notices.append(
                warning(
                    "short_history",
                    "{entity}: short history ({lines}), so the capital is very uncertain.",
                    entity=entity,
                    lines=short,
                )
            )
    panel = panel[panel["entity"].isin(books)]
    if expense_share:
        notices += _expense_notices(panel)
    ratios = panel[["entity", "line", "period", "loss_ratio"]]
    tables = {"loss_ratios": ratios, "descriptives": describe_loss_ratios(ratios)}
    return LossRatios(books, StudyResults(tables, notices))


def _book(rows: pd.DataFrame, stated: Mapping[str, float], unseen: float | None) -> Book:
    entity, series, premiums = rows["entity"].iloc[0], [], {}
    for line, history in rows.groupby("line"):
        start = Period.parse(history["period"].iloc[0])
        if start.per_year == 2:
            raise ScrflowError(
                f"{entity}: the half-years {start} to {history['period'].iloc[-1]} were read, but "
                "`premium_risk` models only years, quarters and months. Set `data.sum_to_years: "
                "true` to model whole years, or supply quarters."
            )
        series.append(checked_series(entity, line, start, history["loss_ratio"]))
        premiums[line] = history["earned_premium"].tolist()
    if len(series) > MAX_LINES:
        raise ScrflowError(
            f"{entity} has {len(series)} lines, and the limit is {MAX_LINES}. Choose some "
            "with `lines`, or add small ones together."
        )
    last = series[0].end
    exposure = Exposure(entity, last, {}, {})
    for each in series:
        line, earned = each.line, np.array(premiums[each.line])
        if len(earned) < last.per_year:
            raise ScrflowError(
                f"{each.name} is too short: its volume needs twelve months of premium. Add "
                "history, or leave the line out."
            )
        whole_years = np.column_stack([earned, earned * each.ratios])[len(earned) % last.per_year :]
        exposure.years[line] = whole_years.reshape(-1, last.per_year, 2).sum(axis=1).tolist()
        last_year = premiums[line][-last.per_year :]
        from_january = last_year[-last.part :] + last_year[: -last.part]
        exposure.volumes[line] = stated.get(line, sum(last_year))
        exposure.shares[line] = [premium / sum(last_year) for premium in from_january]
        exposure.own_sigmas[line] = float(np.std(each.projected_from(unseen).ratios, ddof=1))
    return Book(series, premiums, exposure)


def _is_short(series: Series) -> bool:
    return len(series.ratios) < max(FEW_PERIODS, FEW_YEARS * series.per_year)


def _expense_notices(panel: pd.DataFrame) -> Iterator[Notice]:
    without = panel[panel["expenses"].isna()]
    if len(without) == len(panel):
        yield note("no_expenses", "The data has no expenses, so loss ratios hold losses alone.")
    elif len(without):
        yield warning(
            "some_lines_without_expenses",
            "Without expenses, unlike the other lines: {lines}.",
            lines=dict.fromkeys(without["entity"] + ", " + without["line"]),
        )


def describe_loss_ratios(table: pd.DataFrame) -> pd.DataFrame:
    """Skewness and excess kurtosis use the sample deviation, as R's psych::describe does."""
    rows = []
    for (entity, line), ratios in table.groupby(["entity", "line"])["loss_ratio"]:
        scores = (ratios - ratios.mean()) / ratios.std()
        levels = (ratios.min(), ratios.median(), ratios.mean(), ratios.max())
        shape = (ratios.std(), (scores**3).mean(), (scores**4).mean() - 3)
        rows.append(DescriptiveRow(entity, line, len(ratios), *levels, *shape))
    return table_of(rows, DescriptiveRow)
