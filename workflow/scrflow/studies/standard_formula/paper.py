"""The board paper of a standard_formula study: its SCR under the first calibration."""

from collections.abc import Iterator

import pandas as pd

from scrflow.core.notices import Notice, warning
from scrflow.core.tables import Tables
from scrflow.report.document import KeyFigure
from scrflow.report.entities import split_entities
from scrflow.report.formats import rows_where, shown_cover
from scrflow.report.language import say
from scrflow.report.rounding import Rounding
from scrflow.studies.common.paper import Paper, Position, known
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.standard_formula.labels import charge_name

BASE = {"scenario": "base", "method": "standard_formula"}


def board_paper(results: StudyResults, settings: ReportSettings) -> Paper:
    used = {name: results.tables[name] for name in ("solvency", "capital", "modules")}
    entities = split_entities({name: rows_where(t, **BASE) for name, t in used.items()}, "solvency")
    positions = [_position(entity, tables) for entity, tables in entities.items()]
    first, rounding = positions[0], positions[0].rounding(settings.unit)
    solvency = entities[first.entity]["solvency"].iloc[0]
    is_partial = all(position.is_partial for position in positions)
    return Paper(
        positions=positions,
        unit=settings.unit,
        method=solvency.calibration,
        subtitle=say("Solvency II standard formula, calibration {name}", name=solvency.calibration),
        answer=_answer(first, rounding),
        scope=_scope(rows_where(used["modules"], **BASE), len(positions)),
        certainty=say(
            "The formula is fixed by law, so it has no range and gives no expected result. It is "
            "as right as its inputs, and its factors are those of a typical European insurer."
        ),
        capital_name=say("Partial SCR") if is_partial else say("SCR"),
        ratio_name=say("Capital over premium"),
        sources_caption=say(
            "Where the capital comes from: each risk's part, after diversification."
        ),
        findings=list(_variants(used["capital"], first, rounding)),
        further_figures=[_minimum_capital(solvency, rounding)],
    )


def _position(entity: str, tables: Tables) -> Position:
    solvency, modules = tables["solvency"].iloc[0], tables["modules"]
    # Non-life is most of such an insurer's SCR, so it is shown by its parts.
    parts = modules[modules["parent"].isin(["scr", "bscr", "non_life"])].dropna(subset="allocated")
    parts = parts[~parts["module"].isin(["bscr", "non_life"]) & (parts["allocated"] != 0)]
    sources = {charge_name(row.module): row.allocated for row in parts.itertuples()}
    # A module that is given as one figure has no parts.
    rest = solvency.scr - sum(sources.values())
    if abs(rest) > 1e-9 * abs(solvency.scr):
        sources[say("As given in the study")] = rest
    return Position(
        entity=entity,
        capital=solvency.scr,
        volume=tables["capital"]["volume"].iloc[0],
        sources=sources,
        own_funds=known(solvency.own_funds),
        solvency_ratio=known(solvency.scr_ratio),
        is_partial=not solvency.complete,
        further_amounts={} if pd.isna(solvency.mcr) else {say("MCR"): solvency.mcr},
    )


def _answer(position: Position, rounding: Rounding) -> str:
    facts = {"entity": position.name, "capital": rounding.amount(position.capital)}
    if position.is_partial:
        answer = say("{entity} has a partial SCR of {capital}.", **facts)
    else:
        answer = say("{entity} has a solvency capital requirement (SCR) of {capital}.", **facts)
    ratio = position.solvency_ratio
    if ratio is None:
        cover = say("Its own funds were not given.") if position.own_funds is None else ""
    elif ratio < 1:
        cover = say("Its own funds fall short: they cover {ratio:.0%}.", ratio=shown_cover(ratio))
    else:
        cover = say("Its own funds cover {ratio:.0%} of that.", ratio=ratio)
    return f"{answer} {cover}".strip()


def shortfall_notices(solvency: pd.DataFrame) -> Iterator[Notice]:
    ratios = rows_where(solvency, **BASE).astype({"mcr_ratio": float, "scr_ratio": float})
    for row in ratios.itertuples():
        if row.mcr_ratio < 1:
            yield warning(
                "below_mcr",
                "{entity}: own funds cover only {ratio:.0%} of the MCR.",
                entity=row.entity,
                ratio=shown_cover(row.mcr_ratio),
            )
        if row.scr_ratio < 1:
            yield warning(
                "below_scr",
                "{entity}: the solvency ratio is only {ratio:.0%}.",
                entity=row.entity,
                ratio=shown_cover(row.scr_ratio),
            )


def _scope(modules: pd.DataFrame, entities: int) -> str:
    scope = say(
        "A full SCR is the fall in own funds that the formula expects once in 200 years: from "
        "non-life and health underwriting, markets, defaults and operations."
    )
    # Results of format version 1 do not say what was given.
    given = modules[modules["is_given"].astype(bool)] if "is_given" in modules else modules[:0]
    if len(given):
        names = [charge_name(name) for name in given["module"].unique()]
        scope += " " + say("Given in the study, and not computed: {risks:12}.", risks=names)
    missing = modules[modules["standalone"].isna() & (modules["module"] != "mcr")]
    # Of a module that is missing as a whole, the parts are not named.
    missing = missing[~missing["parent"].isin(missing["module"])]
    if missing.empty:
        return scope
    names = [charge_name(name) for name in missing["module"].unique()]
    if entities == 1:
        return f"{scope} {say('Not assessed, and so left out: {risks:12}.', risks=names)}"
    return f"{scope} {say('Not assessed for some or all insurers: {risks:12}.', risks=names)}"


def _minimum_capital(solvency: pd.Series, rounding: Rounding) -> KeyFigure:
    label = say("Minimum capital (MCR)")
    if pd.isna(solvency.mcr):
        return KeyFigure(label, say("not assessed"), say("needs written premium and provisions"))
    detail = say("own funds not given")
    if pd.notna(solvency.mcr_ratio):
        detail = say("own funds cover {ratio:.0%}", ratio=shown_cover(solvency.mcr_ratio))
    if not solvency.complete:
        detail += "\n" + say("It may be too low, since the SCR sets its limits.")
    return KeyFigure(label, rounding.amount(solvency.mcr), detail)


def _variants(capital: pd.DataFrame, position: Position, rounding: Rounding) -> Iterator[str]:
    if not position.capital:
        return
    for row in rows_where(capital, entity=position.entity, measure="scr")[1:].itertuples():
        facts = {"amount": rounding.amount(row.value), "change": row.value / position.capital - 1}
        if row.scenario != "base":
            if row.method == "standard_formula":
                yield say(
                    "Under the calibration {name}, the capital is {amount} ({change:+.1%}).",
                    name=row.calibration,
                    **facts,
                )
        elif row.method == "factor_based":
            yield say("By the factor-based regime, it is {amount} ({change:+.1%}).", **facts)
        else:
            yield say(
                "With the insurer's specific parameters, which need the supervisor's approval, the "
                "capital is {amount} ({change:+.1%}).",
                **facts,
            )
