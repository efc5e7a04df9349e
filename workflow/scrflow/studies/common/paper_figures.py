"""The board paper's figures: as cards, for the console, and for the workbook."""

from collections.abc import Iterator

from scrflow.report.document import KeyFigure, SummaryFigure
from scrflow.report.formats import cover, percent
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.report.rounding import Rounding
from scrflow.studies.common.paper import Paper, Position


def share(ratio: float) -> str:
    return percent(0 if abs(ratio) >= 0.1 else 1)(ratio)


def shown_range(position: Position, rounding: Rounding) -> str | None:
    return rounding.range(*position.range) if position.range else None


def _capital_name(paper: Paper, position: Position) -> str:
    """Among insurers with a whole SCR, one may have only a part."""
    is_formula = position.formula is None
    return say("Partial SCR") if is_formula and position.is_partial else paper.capital_name


def _range_detail(position: Position, rounding: Rounding) -> list[str]:
    shown = shown_range(position, rounding)
    if shown and not position.model_range:
        return [say("Range of the simulation alone: {range}", range=shown)]
    return [say("Range: {range}", range=shown)] if shown else []


def key_figures(paper: Paper) -> Iterator[KeyFigure]:
    (position,) = paper.positions
    rounding = position.rounding(paper.unit)
    details = _range_detail(position, rounding)
    if position.ratio is not None:
        details.append(f"{paper.ratio_name}: {share(position.ratio)}")
    capital = rounding.amount(position.capital)
    yield KeyFigure(_capital_name(paper, position), capital, "\n".join(details))
    if position.expected_result is not None:
        result = rounding.amount(position.expected_result)
        yield KeyFigure(paper.expected_name, result, paper.expected_detail)
    if position.own_funds is not None and position.solvency_ratio is not None:
        funds = say("own funds of {amount}", amount=rounding.amount(position.own_funds))
        if position.is_partial:
            funds = say("{funds}, over a partial SCR", funds=funds)
        yield KeyFigure(say("Solvency ratio"), cover(position.solvency_ratio), funds)
    if position.formula is not None:
        yield KeyFigure(
            say("Standard formula"), rounding.amount(position.formula), paper.formula_name
        )
    yield from paper.further_figures


def headline(paper: Paper, position: Position) -> str:
    """For the console and the index."""
    rounding = position.rounding(paper.unit)
    parts = [f"{rounding.amount(position.capital)} ({_capital_name(paper, position)})"]
    parts += _range_detail(position, rounding)
    if paper.method_name:
        parts.append(f"{say('Method')}: {paper.method_name}")
    if position.mc_error is not None:
        parts.append(say("Simulation error: {error}", error=rounding.error(position.mc_error)))
    if position.formula is not None:
        formula = rounding.number(position.formula)
        parts.append(f"{say('Standard formula')} ({paper.formula_name}): {formula}")
    if position.solvency_ratio is not None:
        parts.append(f"{say('Solvency ratio')}: {cover(position.solvency_ratio)}")
    if len(paper.positions) == 1:
        parts += [f"{figure.label}: {figure.value}" for figure in paper.further_figures]
    return f"{position.name}: {'. '.join(parts)}."


def summary_figures(paper: Paper, position: Position) -> Iterator[SummaryFigure]:
    entity, (low, high) = position.entity, position.range or (None, None)
    unit = Money.fitting(0.0, paper.unit).unit
    name = _capital_name(paper, position)
    yield SummaryFigure(entity, name, position.capital, unit, False, low, high, position.mc_error)
    if position.ratio is not None:
        yield SummaryFigure(entity, paper.ratio_name, position.ratio, "", is_ratio=True)
    if position.expected_result is not None:
        label = f"{paper.expected_name} ({paper.expected_detail})"
        error = position.expected_result_error
        yield SummaryFigure(entity, label, position.expected_result, unit, mc_error=error)
    if position.own_funds is not None and position.solvency_ratio is not None:
        yield SummaryFigure(entity, say("Own funds"), position.own_funds, unit)
        yield SummaryFigure(entity, say("Solvency ratio"), position.solvency_ratio, "", True)
    if position.formula is not None:
        label = f"{say('Standard formula')} ({paper.formula_name})"
        yield SummaryFigure(entity, label, position.formula, unit)
    for label, value in position.further_amounts.items():
        yield SummaryFigure(entity, label, value, unit)
