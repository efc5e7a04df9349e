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
from scrflow.studies.standard_formula.labels import charge_name, scaled_tables

VERIFICATION = {
    "law": "the legal text",
    "implementations": "other implementations only",
    "memory": "nowhere: unverified",
    "paper": "a paper",
    "user": "the study's own figure",
}
MOST_TRACED_STEPS = 600


def compose(results: StudyResults, settings: ReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    tables, money = scaled_tables(tables, settings.unit)
    entities = split_entities(tables, "solvency")
    leads = rows_where(tables["solvency"], scenario="base", method="standard_formula")
    first = leads.iloc[0]
    alone = len(leads) == 1
    return Document(
        subtitle=f"Solvency II standard formula, calibration {first.calibration}, {money.in_unit}",
        headline=[_headline(lead, money) for _, lead in leads.iterrows()],
        key_figures=_key_figures(first, money) if alone else [],
        opening=[_sentences(first, tables, money) if alone else _league(leads, money)],
        sections=[
            entity_section("Capital", entities, _capital_blocks, money),
            entity_section("Segments", entities, _segment_blocks, money),
            entity_section("Validation", entities, _trace_blocks, money),
            Section("Calibration", _calibration_blocks(tables["calibration"])),
        ],
        notices=list(notices),
    )


def _scr_name(lead: pd.Series) -> str:
    return "SCR" if lead.complete else "partial SCR"


def _headline(lead: pd.Series, money: Money) -> str:
    parts = [
        f"{_scr_name(lead)} {money.after(money.amount(lead.scr))} (calibration {lead.calibration})"
    ]
    parts += [f"MCR {money.amount(lead.mcr)}"] * pd.notna(lead.mcr)
    parts += [f"solvency ratio {percent(0)(lead.scr_ratio)}"] * pd.notna(lead.scr_ratio)
    return f"{lead.entity}: {', '.join(parts)}"


def _key_figures(lead: pd.Series, money: Money) -> list[KeyFigure]:
    def covered(ratio: float) -> str:
        return f"own funds cover {percent(0)(ratio)}" if pd.notna(ratio) else "own funds not given"

    scr = KeyFigure(
        "SCR" if lead.complete else "Partial SCR",
        money.after(money.amount(lead.scr)),
        covered(lead.scr_ratio),
    )
    if pd.isna(lead.mcr):
        return [scr, KeyFigure("MCR", "not assessed", "needs written premium and provisions")]
    return [scr, KeyFigure("MCR", money.after(money.amount(lead.mcr)), covered(lead.mcr_ratio))]


def _sentences(lead: pd.Series, tables: Tables, money: Money) -> Text:
    shares = rows_where(tables["allocation"], method="standard_formula").nlargest(3, "allocated")
    article = "an" if lead.complete else "a"
    text = (
        f"{lead.entity} has {article} {_scr_name(lead)} of {money.after(money.amount(lead.scr))}."
    )
    if lead.scr:
        largest = (
            f"{charge_name(r.line).lower()} ({r.allocated / lead.scr:.0%})"
            for r in shares.itertuples()
        )
        text += f" The largest shares come from {', '.join(largest)}."
    others = rows_where(tables["capital"], measure="scr")
    for row in others[1:].itertuples() if lead.scr else ():
        base = row.scenario == "base"
        if base or row.method == "standard_formula":
            how = (
                f"With {METHOD_NAMES[row.method].split(', ')[-1].lower()}"
                if base
                else f"Under {row.calibration}"
            )
            change = f"{row.value / lead.scr - 1:+.1%}".replace("-", "−")
            text += f" {how} it is {money.amount(row.value)} ({change})."
    return Text(text)


def _league(leads: pd.DataFrame, money: Money) -> Block:
    return table(
        f"Companies by solvency ratio, then by SCR; {money.in_unit}.",
        leads.sort_values(["scr_ratio", "scr"], ascending=[True, False]).assign(
            scope=lambda frame: frame["complete"].map({True: "all modules", False: "partial"})
        ),
        [
            ("Entity", "entity"),
            ("Scope", "scope"),
            *((name.upper(), name, money.amount) for name in ("scr", "mcr")),
            ("Own funds", "own_funds", money.amount),
            ("Solvency ratio", "scr_ratio", percent(0)),
        ],
    )


def _capital_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    modules = own["modules"]
    suffix = modules["method"].map({"standard_formula": "", "standard_formula_usp": ", specific"})
    wide = modules.assign(variant=modules["calibration"] + suffix).pivot_table(
        "standalone", "module", "variant", sort=False, dropna=False
    )
    base = rows_where(modules, scenario="base", method="standard_formula").set_index("module")
    depths: dict[str, int] = {}
    for name, parent in modules.drop_duplicates("module").set_index("module")["parent"].items():
        depths[name] = depths.get(parent, -1) + 1
    wide = wide.loc[list(depths)].assign(
        _name=["\u2003" * depth + charge_name(name) for name, depth in depths.items()],
        _share=base["allocated"],
    )

    def charge(value: float) -> str:
        return "not assessed" if pd.isna(value) else money.amount(value)

    variants: list[Column] = [(variant, variant, charge) for variant in wide.columns[:-2]]
    solvency = own["solvency"].assign(name=own["solvency"]["method"].map(METHOD_NAMES))
    return [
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
        *(
            Text(
                "The factor-based regime of the study's own factors requires "
                f"{money.after(money.amount(value))}."
            )
            for value in rows_where(own["capital"], method="factor_based")["value"]
        ),
        Pictures(entity, "allocation"),
    ]


def _segment_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    blocks: list[Block] = [
        table(
            f"Premium and reserve risk: {METHOD_NAMES[method].lower()}, calibration {calibration}, "
            f"{money.in_unit}. DIV is the geographical concentration.",
            rows.assign(name=rows["segment"].map(charge_name)),
            [
                ("Segment", "name"),
                ("Premium volume", "premium_volume", money.amount),
                ("Reserve volume", "reserve_volume", money.amount),
                ("DIV", "diversification", fixed(3)),
                ("Premium σ", "premium_sigma", percent()),
                ("Reserve σ", "reserve_sigma", percent()),
                ("σ", "sigma", percent(2)),
                ("Alone", "standalone", money.amount),
                ("Share of the SCR", "allocated", money.amount),
            ],
            folded=bool(number),
        )
        for number, ((calibration, method), rows) in enumerate(
            own["segments"].groupby(["calibration", "method"], sort=False)
        )
    ]
    specific = own["specific_parameters"].drop_duplicates(["segment", "estimator"])
    if len(specific):
        blocks.append(
            table(
                "Undertaking-specific deviations before their blend with the standard ones. Using "
                "them needs the supervisor's approval.",
                specific.assign(
                    name=specific["segment"].map(charge_name),
                    use=specific["used"].map({True: "yes", False: "no: lower"}),
                ),
                [
                    ("Segment", "name"),
                    ("Method", "estimator"),
                    ("Years", "years", fixed(0)),
                    ("Own σ", "own_sigma", percent(2)),
                    ("Credibility", "credibility", percent(0)),
                    ("Used", "use"),
                ],
            )
        )
    return blocks


def _trace_blocks(entity: str, own: Tables, money: Money) -> list[Block]:
    steps = rows_where(own["trace"], scenario="base", method="standard_formula")
    text = Text(
        "trace.csv holds every step of every variant, in the data's own unit: its value, and a "
        "formula whose [items] are earlier steps."
    )
    if len(steps) > MOST_TRACED_STEPS:
        return [text]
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
