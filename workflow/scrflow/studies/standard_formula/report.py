"""The report of a standard_formula study."""

from functools import partial

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Section, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import Column, amount, cover, fixed, percent, rows_where, table
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.studies.common.labels import METHOD_NAMES
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.citations import citation
from scrflow.studies.standard_formula.labels import (
    VERIFICATION,
    charge_name,
    scaled_tables,
)
from scrflow.studies.standard_formula.paper import board_paper, shortfall_notices
from scrflow.studies.standard_formula.report_parts import balance_blocks, catastrophe_blocks
from scrflow.studies.standard_formula.templates import template_sheets

# A longer trace would swamp the page, and is left to trace.csv.
MAX_SHOWN_STEPS = 1500
ESTIMATOR_NAMES = Labels(
    {
        "premium": phrase("Premium risk"),
        "reserve_1": phrase("Reserve risk, method 1"),
        "reserve_2": phrase("Reserve risk, method 2"),
    }
)


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    tables, money = scaled_tables(results.tables, settings.unit)
    section = partial(entity_section, entities=split_entities(tables, "solvency"), context=money)

    def has_rows(*names: str) -> bool:
        """Results of format version 1 lack some tables."""
        return any(len(tables.get(name, ())) for name in names)

    capital = [section(say("Capital"), blocks=_capital_blocks)]
    if has_rows("catastrophe"):
        capital.append(section(say("Catastrophe"), blocks=catastrophe_blocks))
    if has_rows("own_funds", "risk_margin"):
        capital.append(section(say("Own funds and risk margin"), blocks=balance_blocks))
    evidence = Evidence(
        [*capital, section(say("Validation"), blocks=_trace_blocks)],
        [
            section(say("Segments"), blocks=_segment_blocks),
            Section(say("Calibration"), _calibration_blocks(tables["calibration"])),
        ],
        list(template_sheets(results.tables["templates"])) if "templates" in tables else [],
    )
    results += StudyResults({}, list(shortfall_notices(tables["solvency"])))
    return report_document(board_paper(results, settings), evidence, results)


def _scr_name(tables: Tables) -> str:
    return say("SCR") if tables["solvency"]["complete"].all() else say("Partial SCR")


def _capital_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    modules = tables["modules"]
    specific = f", {say('specific parameters')}"
    suffix = modules["method"].map({"standard_formula": "", "standard_formula_usp": specific})
    wide = modules.assign(variant=modules["calibration"] + suffix).pivot_table(
        "standalone", "module", "variant", sort=False, dropna=False
    )
    base = rows_where(modules, scenario="base", method="standard_formula").set_index("module")
    depths: dict[str, int] = {}
    for name, parent in modules.drop_duplicates("module").set_index("module")["parent"].items():
        depths[name] = depths.get(parent, -1) + 1
    given = set(base.index[base["is_given"].astype(bool)]) if "is_given" in base else set()

    def label(module: str) -> str:
        name = _scr_name(tables) if module == "scr" else charge_name(module)
        return say("{name} (as given)", name=name) if module in given else name

    wide = wide.loc[list(depths)].assign(
        _name=["\u2003" * depth + label(name) for name, depth in depths.items()],
        _share=base["allocated"],
    )

    def charge(value: float) -> str:
        return say("not assessed") if pd.isna(value) else money.amount(value)

    variants: list[Column] = [(variant, variant, charge) for variant in wide.columns[:-2]]
    solvency = tables["solvency"].assign(name=tables["solvency"]["method"].map(METHOD_NAMES))
    blocks: list[Block] = [
        Pictures(entity, "waterfall"),
        table(
            say(
                "Each charge on its own, by calibration, {unit}. The last column is its part of "
                "the first column's total, by the Euler allocation.",
                unit=money.in_unit,
            ),
            wide,
            [(say("Module"), "_name"), *variants, (say("Allocated"), "_share", money.amount)],
        ),
        Pictures(entity, "calibrations"),
        table(
            say(
                "The capital requirements, {unit}, and own funds as a share of each.",
                unit=money.in_unit,
            ),
            solvency,
            [
                (say("Calibration"), "calibration"),
                (say("Method"), "name"),
                (_scr_name(tables), "scr", money.amount),
                (say("Solvency ratio"), "scr_ratio", cover),
                (say("MCR"), "mcr", charge),
                (say("Own funds over MCR"), "mcr_ratio", cover),
            ],
        ),
    ]
    for value in rows_where(tables["capital"], method="factor_based")["value"]:
        capital = money.after(money.amount(value))
        blocks.append(
            Text(
                say(
                    "With the study's own factors, the factor-based regime requires {capital}.",
                    capital=capital,
                )
            )
        )
    return [*blocks, Pictures(entity, "allocation")]


def _segment_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    columns: list[Column] = [
        (say("Segment"), "name"),
        (say("Premium volume"), "premium_volume", money.amount),
        (say("Reserve volume"), "reserve_volume", money.amount),
        ("DIV", "diversification", fixed(3)),
        (say("Premium σ"), "premium_sigma", percent()),
        (say("Reserve σ"), "reserve_sigma", percent()),
        ("σ", "sigma", percent(2)),
        (say("On its own"), "standalone", money.amount),
        (say("Allocated"), "allocated", money.amount),
    ]
    segments = tables["segments"].assign(name=tables["segments"]["segment"].map(charge_name))
    blocks: list[Block] = []
    if "risk_margin" in segments and segments["risk_margin"].notna().any():
        columns.append((say("Risk margin"), "risk_margin", money.amount))
    if segments.empty:
        return [Text(say("The study has no table of volumes."))]
    for (calibration, method), rows in segments.groupby(["calibration", "method"], sort=False):
        caption = say(
            "{method}: premium and reserve risk under the calibration {name}, {unit}. DIV is the "
            "geographical concentration.",
            method=METHOD_NAMES[method],
            name=calibration,
            unit=money.in_unit,
        )
        blocks.append(table(caption, rows, columns, folded=len(blocks) > 0))
    estimates = tables["specific_parameters"].drop_duplicates(["segment", "estimator"])
    return blocks if estimates.empty else [*blocks, _estimate_table(estimates)]


def _estimate_table(estimates: pd.DataFrame) -> Block:
    used = estimates["used"].map({True: say("yes"), False: say("no: lower")})
    return table(
        say(
            "Undertaking-specific standard deviations, before their blend with the standard ones. "
            "Using them needs the supervisor's approval."
        ),
        estimates.assign(name=estimates["segment"].map(charge_name), used=used),
        [
            (say("Segment"), "name"),
            (say("Method"), "estimator", ESTIMATOR_NAMES),
            (say("Years"), "years", fixed(0)),
            (say("Own σ"), "own_sigma", percent(2)),
            (say("Credibility"), "credibility", percent(0)),
            (say("Used"), "used"),
        ],
    )


def _trace_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    steps = rows_where(tables["trace"], scenario="base", method="standard_formula")
    text = Text(
        say(
            "trace.csv holds every step of the calculation, in the data's own unit. Each has its "
            "value, and a formula whose [items] are earlier steps. Their names are in English."
        )
    )
    if len(steps) > MAX_SHOWN_STEPS:
        return [
            text,
            Text(
                say(
                    "The first calibration has {count:,} steps, too many to show here.",
                    count=len(steps),
                )
            ),
        ]
    columns: list[Column] = [
        (say("Item"), "item"),
        (say("Value"), "value", lambda v: amount(v, 7)),
        (say("Formula"), "formula"),
        (say("Source"), "source"),
    ]
    steps = steps.assign(source=steps["source"].map(citation, na_action="ignore"))
    return [text, table(say("The steps of the first calibration."), steps, columns, folded=True)]


def _calibration_blocks(figures: pd.DataFrame) -> list[Block]:
    weak = figures[figures["verified"] != "law"]
    if weak.empty:
        return [Text(say("All figures of the calibration were checked against the legal text."))]
    grouped = (
        weak.assign(topic=weak["figure"].str.split(".").str[:2].str.join("."))
        .groupby(["calibration", "article", "verified"], sort=False, as_index=False)["topic"]
        .agg(lambda topics: ", ".join(dict.fromkeys(topics)))
    )
    return [
        Text(say("calibration.csv lists every figure with its article.")),
        table(
            say("Figures that were not checked against the legal text."),
            grouped.assign(article=grouped["article"].map(citation)),
            [
                (say("Calibration"), "calibration"),
                (say("Article"), "article"),
                (say("Keys"), "topic"),
                (say("Checked against"), "verified", VERIFICATION),
            ],
        ),
    ]
