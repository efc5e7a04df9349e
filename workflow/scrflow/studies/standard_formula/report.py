"""The report of a standard_formula study."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Section, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import Column, amount, fixed, percent, rows_where, table
from scrflow.report.money import Money
from scrflow.studies.common.labels import METHOD_NAMES
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.labels import VERIFICATION, charge_name, scaled_tables
from scrflow.studies.standard_formula.report_parts import balance_blocks, catastrophe_blocks
from scrflow.studies.standard_formula.templates import template_sheets

# A longer trace would swamp the page, and is left to trace.csv.
MAX_SHOWN_STEPS = 1500
# Each is shown if one of its tables has rows. Results of earlier releases lack those tables.
OPTIONAL_SECTIONS = (
    ("Catastrophe", catastrophe_blocks, ["catastrophe"]),
    ("Own funds and risk margin", balance_blocks, ["own_funds", "risk_margin"]),
)


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    tables, money = scaled_tables(results.tables, settings.unit)
    entities = split_entities(tables, "solvency")
    base_rows = rows_where(tables["solvency"], scenario="base", method="standard_formula")
    first = base_rows.iloc[0]
    alone = len(base_rows) == 1
    return Document(
        subtitle=f"Solvency II standard formula, calibration {first.calibration}, {money.in_unit}",
        headline=[_headline(base, money) for _, base in base_rows.iterrows()],
        key_figures=_key_figures(first, money) if alone else [],
        opening=[_sentences(first, tables, money) if alone else _ranking(base_rows, money)],
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            *(
                entity_section(title, entities, blocks, money)
                for title, blocks, names in OPTIONAL_SECTIONS
                if any(len(tables.get(name, ())) for name in names)
            ),
            entity_section("Segments", entities, _segment_blocks, money),
            entity_section("Validation", entities, _trace_blocks, money),
            Section("Calibration", _calibration_blocks(tables["calibration"])),
        ],
        notices=list(results.notices),
        sheets=list(template_sheets(results.tables["templates"])) if "templates" in tables else [],
    )


def _scr_name(base: pd.Series) -> str:
    return "SCR" if base.complete else "partial SCR"


def _headline(base: pd.Series, money: Money) -> str:
    scr = money.after(money.amount(base.scr))
    parts = [f"{_scr_name(base)} {scr} (calibration {base.calibration})"]
    if pd.notna(base.mcr):
        parts.append(f"MCR {money.amount(base.mcr)}")
    if pd.notna(base.scr_ratio):
        parts.append(f"solvency ratio {percent(0)(base.scr_ratio)}")
    return f"{base.entity}: {', '.join(parts)}"


def _key_figures(base: pd.Series, money: Money) -> list[KeyFigure]:
    def covered(ratio: float) -> str:
        return f"own funds cover {percent(0)(ratio)}" if pd.notna(ratio) else "own funds not given"

    label = "SCR" if base.complete else "Partial SCR"
    scr = KeyFigure(label, money.after(money.amount(base.scr)), covered(base.scr_ratio))
    if pd.isna(base.mcr):
        return [scr, KeyFigure("MCR", "not assessed", "needs written premium and provisions")]
    return [scr, KeyFigure("MCR", money.after(money.amount(base.mcr)), covered(base.mcr_ratio))]


def _sentences(base: pd.Series, tables: Tables, money: Money) -> Text:
    """The SCR, its three largest parts, and how each other variant differs."""
    name = "an SCR" if base.complete else "a partial SCR"
    text = f"{base.entity} has {name} of {money.after(money.amount(base.scr))}."
    if not base.scr:
        return Text(text)
    shares = rows_where(tables["allocation"], method="standard_formula").nlargest(3, "allocated")
    largest = [
        f"{charge_name(row.line).lower()} ({row.allocated / base.scr:.0%})"
        for row in shares.itertuples()
    ]
    text += f" The largest shares come from {', '.join(largest)}."
    for row in rows_where(tables["capital"], measure="scr")[1:].itertuples():
        change = f"{row.value / base.scr - 1:+.1%}".replace("-", "−")
        if row.scenario == "base":
            method = METHOD_NAMES[row.method].split(", ")[-1].lower()
            text += f" With {method} it is {money.amount(row.value)} ({change})."
        elif row.method == "standard_formula":
            text += f" Under {row.calibration} it is {money.amount(row.value)} ({change})."
    return Text(text)


def _ranking(base_rows: pd.DataFrame, money: Money) -> Block:
    ranked = base_rows.sort_values(["scr_ratio", "scr"], ascending=[True, False])
    return table(
        f"Companies by solvency ratio, then by SCR; {money.in_unit}.",
        ranked.assign(scope=ranked["complete"].map({True: "all modules", False: "partial"})),
        [
            ("Entity", "entity"),
            ("Scope", "scope"),
            ("SCR", "scr", money.amount),
            ("MCR", "mcr", money.amount),
            ("Own funds", "own_funds", money.amount),
            ("Solvency ratio", "scr_ratio", percent(0)),
        ],
    )


def _capital_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    modules = tables["modules"]
    suffix = modules["method"].map({"standard_formula": "", "standard_formula_usp": ", specific"})
    wide = modules.assign(variant=modules["calibration"] + suffix).pivot_table(
        "standalone", "module", "variant", sort=False, dropna=False
    )
    base = rows_where(modules, scenario="base", method="standard_formula").set_index("module")
    depths: dict[str, int] = {}
    for name, parent in modules.drop_duplicates("module").set_index("module")["parent"].items():
        depths[name] = depths.get(parent, -1) + 1
    given = set(base.index[base["is_given"].astype(bool)]) if "is_given" in base else set()
    wide = wide.loc[list(depths)].assign(
        _name=[
            "\u2003" * depth + charge_name(name) + (" (given)" if name in given else "")
            for name, depth in depths.items()
        ],
        _share=base["allocated"],
    )

    def charge(value: float) -> str:
        return "not assessed" if pd.isna(value) else money.amount(value)

    variants: list[Column] = [(variant, variant, charge) for variant in wide.columns[:-2]]
    solvency = tables["solvency"].assign(name=tables["solvency"]["method"].map(METHOD_NAMES))
    blocks: list[Block] = [
        Pictures(entity, "waterfall"),
        table(
            f"Each charge before diversification with the others, by calibration, {money.in_unit}; "
            "and its Euler share of the first column's SCR.",
            wide,
            [("Module", "_name"), *variants, ("Share of the SCR", "_share", money.amount)],
        ),
        Pictures(entity, "calibrations"),
        table(
            f"Requirements, {money.in_unit}, and the own funds' cover of them.",
            solvency,
            [
                ("Calibration", "calibration"),
                ("Method", "name"),
                ("SCR", "scr", money.amount),
                ("Cover", "scr_ratio", percent(0)),
                ("MCR", "mcr", charge),
                ("Cover", "mcr_ratio", percent(0)),
            ],
        ),
    ]
    for value in rows_where(tables["capital"], method="factor_based")["value"]:
        capital = money.after(money.amount(value))
        blocks.append(
            Text(f"The factor-based regime of the study's own factors requires {capital}.")
        )
    return [*blocks, Pictures(entity, "allocation")]


def _segment_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    columns: list[Column] = [
        ("Segment", "name"),
        ("Premium volume", "premium_volume", money.amount),
        ("Reserve volume", "reserve_volume", money.amount),
        ("DIV", "diversification", fixed(3)),
        ("Premium σ", "premium_sigma", percent()),
        ("Reserve σ", "reserve_sigma", percent()),
        ("σ", "sigma", percent(2)),
        ("Alone", "standalone", money.amount),
        ("Share of the SCR", "allocated", money.amount),
    ]
    segments = tables["segments"].assign(name=tables["segments"]["segment"].map(charge_name))
    blocks: list[Block] = []
    if "risk_margin" in segments and segments["risk_margin"].notna().any():
        columns.append(("Risk margin", "risk_margin", money.amount))
    if segments.empty:
        return [Text("The study has no table of volumes.")]
    for (calibration, method), rows in segments.groupby(["calibration", "method"], sort=False):
        caption = (
            f"Premium and reserve risk: {METHOD_NAMES[method].lower()}, calibration {calibration}, "
            f"{money.in_unit}. DIV is the geographical concentration."
        )
        blocks.append(table(caption, rows, columns, folded=len(blocks) > 0))
    estimates = tables["specific_parameters"].drop_duplicates(["segment", "estimator"])
    return blocks if estimates.empty else [*blocks, _estimate_table(estimates)]


def _estimate_table(estimates: pd.DataFrame) -> Block:
    used = estimates["used"].map({True: "yes", False: "no: lower"})
    return table(
        "Undertaking-specific deviations before their blend with the standard ones. Using them "
        "needs the supervisor's approval.",
        estimates.assign(name=estimates["segment"].map(charge_name), used=used),
        [
            ("Segment", "name"),
            ("Method", "estimator"),
            ("Years", "years", fixed(0)),
            ("Own σ", "own_sigma", percent(2)),
            ("Credibility", "credibility", percent(0)),
            ("Used", "used"),
        ],
    )


def _trace_blocks(entity: str, tables: Tables, money: Money) -> list[Block]:
    steps = rows_where(tables["trace"], scenario="base", method="standard_formula")
    text = Text(
        "trace.csv holds every step of every variant, in the data's own unit: its value, and a "
        "formula whose [items] are earlier steps."
    )
    if len(steps) > MAX_SHOWN_STEPS:
        return [
            text,
            Text(f"The first calibration has {len(steps):,} steps, too many to show here."),
        ]
    columns: list[Column] = [
        ("Item", "item"),
        ("Value", "value", lambda v: amount(v, 7)),
        ("Formula", "formula"),
        ("Source", "source"),
    ]
    return [text, table("The steps of the first calibration.", steps, columns, folded=True)]


def _calibration_blocks(figures: pd.DataFrame) -> list[Block]:
    weak = figures[figures["verified"] != "law"]
    if weak.empty:
        return [Text("All figures of the calibration were seen in the legal text.")]
    grouped = (
        weak.assign(topic=weak["figure"].str.split(".").str[:2].str.join("."))
        .groupby(["calibration", "article", "verified"], sort=False, as_index=False)["topic"]
        .agg(lambda topics: ", ".join(dict.fromkeys(topics)))
    )
    return [
        Text("calibration.csv lists every figure with its article."),
        table(
            "Figures that were not seen in the legal text.",
            grouped.assign(seen=grouped["verified"].map(VERIFICATION)),
            [
                ("Calibration", "calibration"),
                ("Article", "article"),
                ("Figures", "topic"),
                ("Seen in", "seen"),
            ],
        ),
    ]
