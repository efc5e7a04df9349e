"""The figures of a standard_formula study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.models.standard_formula.catastrophe.exposures import SCENARIOS
from scrflow.models.standard_formula.charges import descendants
from scrflow.report.bars import Bar, plot_grouped_bars, plot_waterfall
from scrflow.report.entities import split_entities
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.labels import CHARGE_NAMES, charge_name, scaled_tables
from scrflow.studies.standard_formula.paper import board_paper

# The waterfall and the comparison of calibrations stop above these charges.
DETAILS = [
    *descendants("non_life_catastrophe"),
    *descendants("health_catastrophe"),
    *descendants("adjustment"),
]
PARTIAL_NAMES = CHARGE_NAMES | {"scr": phrase("Partial SCR"), "bscr": phrase("Partial basic SCR")}


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    yield from paper_drawings(board_paper(results, settings), results.tables)
    tables, money = scaled_tables(results.tables, settings.unit)
    standard: Tables = {
        name: rows_where(tables[name], method="standard_formula")
        for name in ("modules", "solvency", "allocation", "catastrophe")
        if name in tables
    }
    for entity, of_entity in sorted(split_entities(standard, "modules").items()):
        yield from _of_entity(entity, of_entity, money)


def _of_entity(entity: str, tables: Tables, money: Money) -> Iterator[Drawing]:
    drawing, label = partial(Drawing, entity), money.label(say("Capital"))
    modules = tables["modules"][~tables["modules"]["module"].isin(DETAILS)]
    base = rows_where(modules, scenario="base")
    calibration = base["calibration"].iloc[0]
    is_complete = rows_where(tables["solvency"], scenario="base")["complete"].all()

    caption = say(
        "How the risks add up to the capital, under the calibration {name}.", name=calibration
    )
    names = CHARGE_NAMES if is_complete else PARTIAL_NAMES
    yield drawing("waterfall", caption, partial(plot_waterfall, _waterfall(base, names), money))

    shares = tables["allocation"]
    shares = shares[~shares["line"].isin(DETAILS) | (shares["standalone"] != 0)]
    shares = shares.sort_values("allocated", ascending=False).set_index("line")
    shares = shares[["standalone", "allocated"]].rename(index=charge_name)
    shares.columns = [say("Stand-alone"), say("After diversification")]
    caption = say(
        "The capital for each segment and risk on its own, and its share of the total after "
        "diversification (Euler allocation)."
    )
    yield drawing("allocation", caption, partial(plot_grouped_bars, shares, label))

    if modules["calibration"].nunique() > 1:
        wide = modules.pivot_table("standalone", "module", "calibration", sort=False)
        names = CHARGE_NAMES if tables["solvency"]["complete"].all() else PARTIAL_NAMES
        draw = partial(plot_grouped_bars, wide.rename(index=names), label)
        yield drawing("calibrations", say("The same company under each calibration."), draw)

    if "catastrophe" in tables and len(amounts := _scenarios(tables["catastrophe"])):
        caption = say(
            "The loss in each catastrophe scenario, under the calibration {name}.", name=calibration
        )
        yield drawing("catastrophe", caption, partial(plot_grouped_bars, amounts, label))


def _scenarios(catastrophe: pd.DataFrame) -> pd.DataFrame:
    rows = rows_where(catastrophe, scenario="base")
    is_whole = rows["measure"].isin(SCENARIOS) & (rows["part"].isna() | (rows["part"] == ""))
    rows = rows[is_whole & (rows["gross"] > 0)].sort_values("gross", ascending=False)
    amounts = rows.set_index("measure")[["gross", "net"]].rename(index=charge_name)
    return amounts.set_axis([say("Before reinsurance"), say("After reinsurance")], axis="columns")


def _waterfall(modules: pd.DataFrame, names: Labels) -> list[Bar]:
    charges = {
        row.module: None if pd.isna(row.standalone) else row.standalone
        for row in modules.itertuples()
    }
    if "bscr" not in charges:
        return [Bar(names["scr"], charges["scr"], is_total=True)]
    is_aggregate = modules["module"].isin([*modules["parent"].dropna(), "mcr", "scr"])
    sub_modules = modules[~is_aggregate & (modules["parent"] != "scr")]
    of_modules = rows_where(modules, parent="bscr")["standalone"].sum()
    bars = [Bar(names[name], charges[name]) for name in sub_modules["module"]]
    if bars:
        bars += [
            Bar(
                say("Diversification within modules"), of_modules - sub_modules["standalone"].sum()
            ),
            Bar(say("Diversification between modules"), (charges["bscr"] or 0.0) - of_modules),
        ]
    added = [name for name in ("operational", "adjustment", "add_on") if name in charges]
    return [
        *bars,
        Bar(names["bscr"], charges["bscr"], is_total=True),
        *(Bar(names[name], charges[name]) for name in added),
        Bar(names["scr"], charges["scr"], is_total=True),
    ]
