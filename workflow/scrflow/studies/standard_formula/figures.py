"""The figures of a standard_formula study."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from scrflow.report.bars import Bar, plot_grouped_bars, plot_waterfall
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.labels import charge_name, scaled_tables


def drawings(results: StudyResults, settings: ReportSettings) -> Iterator[Drawing]:
    tables = results.tables
    tables, money = scaled_tables(tables, settings.unit)
    label = money.label("Capital")
    for entity, modules in rows_where(tables["modules"], method="standard_formula").groupby(
        "entity"
    ):
        base = rows_where(modules, scenario="base")
        yield Drawing(
            entity,
            "waterfall",
            "From the sub-modules to the SCR, under the calibration "
            f"{base['calibration'].iloc[0]}.",
            partial(plot_waterfall, _waterfall(base), money),
        )
        shares = rows_where(tables["allocation"], entity=entity, method="standard_formula")
        shares = (
            shares.sort_values("allocated", ascending=False)
            .set_index("line")
            .rename(index=charge_name)
        )
        shares = shares[["standalone", "allocated"]].set_axis(
            ["Stand-alone", "Share of the SCR"], axis=1
        )
        yield Drawing(
            entity,
            "allocation",
            "Each segment and sub-module alone, and its Euler share of the SCR.",
            partial(plot_grouped_bars, shares, label),
        )
        if modules["calibration"].nunique() > 1:
            wide = modules.pivot_table("standalone", "module", "calibration", sort=False)
            yield Drawing(
                entity,
                "calibrations",
                "The same company under each calibration.",
                partial(plot_grouped_bars, wide.rename(index=charge_name), label),
            )


def _waterfall(modules: pd.DataFrame) -> list[Bar]:
    charges = {
        row.module: None if pd.isna(row.standalone) else row.standalone
        for row in modules.itertuples()
    }
    inner = modules[
        ~modules["module"].isin([*modules["parent"].dropna(), "mcr"]) & (modules["parent"] != "scr")
    ]
    of_modules = rows_where(modules, parent="bscr")["standalone"].sum()
    return [
        *(Bar(charge_name(name), charges[name]) for name in inner["module"]),
        Bar("Diversification within modules", of_modules - inner["standalone"].sum()),
        Bar("Diversification between modules", (charges["bscr"] or 0.0) - of_modules),
        Bar("Basic SCR", charges["bscr"], is_total=True),
        *(Bar(charge_name(name), charges[name]) for name in ("operational", "adjustment")),
        Bar("SCR", charges["scr"], is_total=True),
    ]
