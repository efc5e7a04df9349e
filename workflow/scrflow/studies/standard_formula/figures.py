"""The figures of a standard_formula study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from scrflow.models.standard_formula.catastrophe.exposures import SCENARIOS
from scrflow.models.standard_formula.charges import descendants
from scrflow.report.bars import Bar, plot_grouped_bars, plot_waterfall
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.labels import charge_name, scaled_tables

# The waterfall and the comparison of calibrations stop above these charges.
DETAILS = [
    *descendants("non_life_catastrophe"),
    *descendants("health_catastrophe"),
    *descendants("adjustment"),
]


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    tables, money = scaled_tables(results.tables, settings.unit)
    label = money.label("Capital")
    standard = rows_where(tables["modules"], method="standard_formula")
    for entity, modules in standard.groupby("entity"):
        modules = modules[~modules["module"].isin(DETAILS)]
        base = rows_where(modules, scenario="base")
        calibration = base["calibration"].iloc[0]
        caption = f"From the sub-modules to the SCR, under the calibration {calibration}."
        yield Drawing(
            entity, "waterfall", caption, partial(plot_waterfall, _waterfall(base), money)
        )

        shares = rows_where(tables["allocation"], entity=entity, method="standard_formula")
        shares = shares[~shares["line"].isin(DETAILS) | (shares["standalone"] != 0)]
        shares = shares.sort_values("allocated", ascending=False).set_index("line")
        shares = shares[["standalone", "allocated"]].rename(index=charge_name)
        shares.columns = ["Stand-alone", "Share of the SCR"]
        caption = "Each segment and sub-module alone, and its Euler share of the SCR."
        yield Drawing(entity, "allocation", caption, partial(plot_grouped_bars, shares, label))

        if modules["calibration"].nunique() > 1:
            wide = modules.pivot_table("standalone", "module", "calibration", sort=False)
            draw = partial(plot_grouped_bars, wide.rename(index=charge_name), label)
            yield Drawing(entity, "calibrations", "The same company under each calibration.", draw)

        if "catastrophe" in tables and len(amounts := _scenarios(tables["catastrophe"], entity)):
            caption = f"Each catastrophe scenario, under the calibration {calibration}."
            yield Drawing(
                entity, "catastrophe", caption, partial(plot_grouped_bars, amounts, label)
            )


def _scenarios(catastrophe: pd.DataFrame, entity: str) -> pd.DataFrame:
    rows = rows_where(catastrophe, entity=entity, scenario="base", method="standard_formula")
    is_whole = rows["measure"].isin(SCENARIOS) & (rows["part"].isna() | (rows["part"] == ""))
    rows = rows[is_whole & (rows["gross"] > 0)].sort_values("gross", ascending=False)
    amounts = rows.set_index("measure")[["gross", "net"]].rename(index=charge_name)
    return amounts.set_axis(["Gross", "Net of reinsurance"], axis="columns")


def _waterfall(modules: pd.DataFrame) -> list[Bar]:
    charges = {
        row.module: None if pd.isna(row.standalone) else row.standalone
        for row in modules.itertuples()
    }
    if "bscr" not in charges:
        return [Bar("SCR", charges["scr"], is_total=True)]
    is_aggregate = modules["module"].isin([*modules["parent"].dropna(), "mcr", "scr"])
    sub_modules = modules[~is_aggregate & (modules["parent"] != "scr")]
    of_modules = rows_where(modules, parent="bscr")["standalone"].sum()
    bars = [Bar(charge_name(name), charges[name]) for name in sub_modules["module"]]
    if bars:
        bars += [
            Bar("Diversification within modules", of_modules - sub_modules["standalone"].sum()),
            Bar("Diversification between modules", (charges["bscr"] or 0.0) - of_modules),
        ]
    added = [name for name in ("operational", "adjustment", "add_on") if name in charges]
    return [
        *bars,
        Bar("Basic SCR", charges["bscr"], is_total=True),
        *(Bar(charge_name(name), charges[name]) for name in added),
        Bar("SCR", charges["scr"], is_total=True),
    ]
