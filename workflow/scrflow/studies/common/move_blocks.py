"""The move since an earlier result in a report: a picture, a sentence and a table.

`move_rows` are one entity's rows of move.csv, in the data's unit.
"""

from dataclasses import replace
from functools import partial

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.report.bars import Bar, plot_move, signed
from scrflow.report.document import Table
from scrflow.report.formats import MISSING, estimate, table
from scrflow.report.gallery import Drawing
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.report.rounding import Rounding
from scrflow.studies.common.move import ADDED, CURRENT, EARLIER, REMOVED, TOGETHER

STEP_NAMES = Labels(
    {
        "earlier": phrase("Earlier"),
        "volume": phrase("Volume"),
        "new_data": phrase("New data"),
        "restatements": phrase("Restatements"),
        "settings": phrase("Settings"),
        "other": phrase("Software or method"),
        "entity_added": phrase("Added to the study"),
        "entity_removed": phrase("No longer in the study"),
        "current": phrase("Now"),
    }
)
# As they stand within a sentence.
CAUSE_NAMES = Labels(
    {
        "volume": phrase("the volume of business"),
        "new_data": phrase("new data"),
        "restatements": phrase("restated data"),
        "settings": phrase("changed settings"),
        "other": phrase("a change of software or method"),
    }
)
# A second cause is named if it is at least this share of the largest.
NOTABLE_SHARE = 0.25


def step_name(step: str) -> str:
    return " + ".join(STEP_NAMES[cause] for cause in step.split(TOGETHER))


def paper_money(move_rows: pd.DataFrame, unit: str | None) -> Money:
    """The board paper's scale, with three digits, so that a small step still shows."""
    largest = move_rows["value"].abs().max()
    return replace(Rounding.supported(largest, 0.0, unit).money, typical=10 * largest)


def summed(move: pd.DataFrame) -> pd.DataFrame:
    """The rows of one entity, or the sum over several."""
    if move["entity"].nunique() == 1:
        return move
    sums = move.groupby("step", as_index=False)[["value", "change"]].sum(min_count=1)
    places = sums["step"].map(lambda step: list(STEP_NAMES).index(step.split(TOGETHER)[0]))
    return sums.assign(mc_error=None).iloc[places.argsort(kind="stable")]


def move_drawing(caption: str, move_rows: pd.DataFrame, money: Money) -> Drawing:
    bars = [
        Bar(step_name(row.step), row.value, is_total=True)
        if row.step in (EARLIER, CURRENT)
        else Bar(step_name(row.step), row.change)
        for row in _scaled(move_rows, money).itertuples()
    ]
    return Drawing("", "move", caption, partial(plot_move, bars, money), on_paper=True)


def move_sentence(move_rows: pd.DataFrame, money: Money) -> str:
    rows = _scaled(move_rows, money).set_index("step")
    first, last = rows["value"][EARLIER], rows["value"][CURRENT]
    earlier, current = (money.after(money.amount(value)) for value in (first, last))
    if ADDED in rows.index:
        return say("The earlier result has no figure to compare with today's {now}.", now=current)
    if REMOVED in rows.index:
        return say("The earlier figure was {earlier}, and there is none now.", earlier=earlier)
    changes = rows["change"].dropna().sort_values(key=abs, ascending=False, kind="stable")
    least = NOTABLE_SHARE * abs(changes.iloc[0])
    causes = [
        _cause(step, change, money)
        for step, change in changes[:2].items()
        if abs(change) >= least and money.amount(change) != money.amount(0)
    ]
    if not causes:
        return say("Since the earlier result, the figure is unchanged at {now}.", now=current)
    ends = {"earlier": earlier, "now": current}
    if len(causes) == 1:
        return say(
            "Since the earlier result, the figure went from {earlier} to {now}, and the main cause "
            "is {cause}.",
            cause=causes[0],
            **ends,
        )
    return say(
        "Since the earlier result, the figure went from {earlier} to {now}, and the main causes "
        "are {first} and {second}.",
        first=causes[0],
        second=causes[1],
        **ends,
    )


def move_table(move_rows: pd.DataFrame, money: Money) -> Table:
    rows = _scaled(move_rows, money)
    shown = [
        money.amount(row.value) if pd.isna(row.mc_error) else estimate(row.value, row.mc_error)
        for row in rows.itertuples()
    ]
    if rows["mc_error"].isna().all():
        caption = say(
            "The move since the earlier result, {in_unit}. Each step changes one more thing.",
            in_unit=money.in_unit,
        )
    else:
        caption = say(
            "The move since the earlier result, {in_unit}. Each step changes one more thing, on "
            "the same random numbers. The ± is the Monte Carlo standard error.",
            in_unit=money.in_unit,
        )
    return table(
        caption,
        rows.assign(name=rows["step"].map(step_name), shown=shown),
        [
            (say("Step"), "name"),
            (say("Change"), "change", lambda c: MISSING if pd.isna(c) else signed(c, money)),
            (say("Figure after the step"), "shown", str),
        ],
    )


def _scaled(move_rows: pd.DataFrame, money: Money) -> pd.DataFrame:
    amounts = ("value", "change", "mc_error")
    return money.scaled(move_rows.astype(dict.fromkeys(amounts, float)), *amounts)


def _cause(step: str, change: float, money: Money) -> str:
    names = [CAUSE_NAMES[cause] for cause in step.split(TOGETHER)]
    if len(names) == 1:
        return say("{cause} ({change})", cause=names[0], change=signed(change, money))
    return say(
        "{causes} together with {last} ({change})",
        causes=names[:-1],
        last=names[-1],
        change=signed(change, money),
    )
