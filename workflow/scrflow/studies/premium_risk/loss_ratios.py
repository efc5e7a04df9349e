"""Loss ratios (Hasgül's eq. 3.2), their statistics (Table 5.1), and their split by line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, each_entity_apart, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.core.tables import Row, table_of
from scrflow.data.panel.selection import find_line
from scrflow.models.margins.history import History
from scrflow.studies.common.events import event_notices, with_events
from scrflow.studies.common.exposure import Exposure, Growth, exposure_of, volume_notices
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.settings import LossRatioSettings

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
    """One entity's lines: their histories, and next year's premium."""

    histories: list[History]
    exposure: Exposure


@dataclass(frozen=True)
class LossRatios:
    books: dict[str, Book]
    results: StudyResults


def compute_loss_ratios(panel: pd.DataFrame, settings: LossRatioSettings) -> LossRatios:
    """A period without a positive premium has no ratio, but stays in its line's history."""
    lines = set(panel["line"])
    for line in settings.named_lines:
        find_line(line, lines)
    stated = {find_line(line, lines): volume for line, volume in settings.volumes.items()}
    growths: dict[str, Growth]
    if isinstance(settings.growth, dict):
        growths = {find_line(line, lines): growth for line, growth in settings.growth.items()}
    else:
        growths = dict.fromkeys(lines, settings.growth)
    panel = panel.assign(expenses=panel.get("expenses", np.nan))
    costs = panel["incurred_losses"] + settings.expense_share * panel["expenses"].fillna(0.0)
    premiums = panel["earned_premium"]
    panel = panel.assign(costs=costs, loss_ratio=costs / premiums.where(premiums > 0))
    histories = with_events(list(_histories(panel)), settings.events)
    by_entity = {name: list(group) for name, group in groupby(histories, lambda h: h.entity)}

    def book_of(entity: str) -> Book:
        if len(by_entity[entity]) > MAX_LINES:
            raise ScrflowError(
                phrase(
                    "{entity} has {count} lines, and the limit is {limit}. Choose some with "
                    "`lines` and `other_lines: drop`, or add small ones together.",
                    entity=entity,
                    count=len(by_entity[entity]),
                    limit=MAX_LINES,
                )
            )
        exposure = exposure_of(by_entity[entity], stated, growths, settings.unseen)
        return Book(by_entity[entity], exposure)

    notices: list[Notice] = []
    books = each_entity_apart(by_entity, book_of, notices)
    for book in books.values():
        notices += volume_notices(book.exposure, book.histories)
        if not settings.events_unused:
            notices += event_notices(book.histories, settings.unseen)
        notices += _short_history_notices(book.histories)
    if settings.events_unused:
        notices.append(
            warning(
                "events_unused",
                "`events` has no effect, since only the method calibrated uses it. Add that to "
                "`methods`.",
            )
        )
    panel = panel[panel["entity"].isin(books)]
    if settings.expense_share:
        notices += _expense_notices(panel)
    ratios = panel[["entity", "line", "period", "loss_ratio"]]
    tables = {"loss_ratios": ratios, "descriptives": describe_loss_ratios(ratios)}
    return LossRatios(books, StudyResults(tables, notices))


def _histories(panel: pd.DataFrame) -> Iterator[History]:
    for (entity, line), rows in panel.groupby(["entity", "line"]):
        premiums, costs = rows[["earned_premium", "costs"]].to_numpy(float).T.tolist()
        start = Period.parse(rows["period"].iloc[0])
        if start.per_year == 2:
            raise ScrflowError(
                f"{entity}: the half-years {start} to {rows['period'].iloc[-1]} were read, but "
                "`premium_risk` models only years, quarters and months. Set `data.sum_to_years: "
                "true` to model whole years, or supply quarters."
            )
        yield History(entity, line, start, premiums, costs)


def _short_history_notices(histories: Sequence[History]) -> Iterator[Notice]:
    enough = max(FEW_PERIODS, FEW_YEARS * histories[0].per_year)
    if short := [history.line for history in histories if len(history.premiums) < enough]:
        yield warning(
            "short_history",
            "{entity}: short history ({lines}), so the capital is very uncertain.",
            entity=histories[0].entity,
            lines=short,
        )


def _expense_notices(panel: pd.DataFrame) -> Iterator[Notice]:
    without = panel[panel["expenses"].isna()]
    if len(without) == len(panel):
        yield note("no_expenses", "The data has no expenses, so loss ratios hold losses alone.")
    elif len(without):
        yield warning(
            "some_lines_without_expenses",
            "Without expenses, unlike the other lines: {lines}.",
            lines=[
                phrase("{entity}, {line}", entity=entity, line=line)
                for entity, line in dict.fromkeys(
                    zip(without["entity"], without["line"], strict=True)
                )
            ],
        )


def describe_loss_ratios(table: pd.DataFrame) -> pd.DataFrame:
    """Skewness and excess kurtosis use the sample deviation, as R's psych::describe does."""
    rows = []
    for (entity, line), ratios in table.groupby(["entity", "line"])["loss_ratio"]:
        scores = (ratios - ratios.mean()) / ratios.std()
        levels = (ratios.min(), ratios.median(), ratios.mean(), ratios.max())
        shape = (ratios.std(), (scores**3).mean(), (scores**4).mean() - 3)
        rows.append(DescriptiveRow(entity, line, ratios.count(), *levels, *shape))
    return table_of(rows, DescriptiveRow)
