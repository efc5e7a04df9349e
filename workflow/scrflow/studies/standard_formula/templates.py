"""An assessment in the rows and columns of S.25.01, S.26.05, S.27.01's summary and S.28.01."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from scrflow.core.resources import read_resource
from scrflow.core.segments import NON_LIFE_SEGMENTS
from scrflow.core.tables import Row
from scrflow.models.standard_formula.charges import PARTS
from scrflow.models.standard_formula.premium_reserve import premium_sigma
from scrflow.models.standard_formula.trace import Amount
from scrflow.report.document import Sheet
from scrflow.studies.standard_formula.balance_sheet import Assessed
from scrflow.studies.standard_formula.tables import Variant

# By the name of a figure: its value, or its values by column.
Figures = Mapping[str, float | Mapping[str, float]]
# The basis of a specific premium σ, as the sheet spells it.
GROSS_OR_NET = {1: "gross", 2: "net"}
BASIS_CELL = ("S.26.05", "C0030")


class TemplateRow(Row, table="templates"):
    variant: Variant
    template: str
    row: str
    column: str
    value: float


def template_rows(variant: Variant, assessed: Assessed) -> Iterator[TemplateRow]:
    """A cell that was not assessed has no row."""
    charges = _with_diversification(assessed.assessment.charges)
    by_template: dict[str, Figures] = {
        "S.25.01": _solvency_figures(charges),
        "S.26.05": {**charges, **_premium_reserve_figures(assessed)},
        "S.27.01": _catastrophe_figures(assessed),
        "S.28.01": _minimum_figures(assessed),
    }
    for template, figures in by_template.items():
        for row, _, column, name in read_resource("reporting_templates.yaml")[template]["rows"]:
            if (figure := figures.get(name)) is not None:
                cells = figure if isinstance(figure, Mapping) else {column: figure}
                yield from (TemplateRow(variant, template, row, *cell) for cell in cells.items())


def _with_diversification(amounts: Mapping[str, Amount]) -> dict[str, float]:
    figures = {name: float(amount) for name, amount in amounts.items()}
    for name, parts in PARTS.items():
        if name in amounts and (known := [figures[part] for part in parts if part in amounts]):
            figures[f"parts of {name}"] = sum(known)
            figures[f"diversification of {name}"] = figures[name] - sum(known)
    return figures


def _solvency_figures(charges: dict[str, float]) -> dict[str, float]:
    figures = charges | {"scr before add_on": charges["scr"] - charges.get("add_on", 0.0)}
    # Non-life provisions absorb no loss, so an adjustment that is not split is taken to be tax.
    if "adjustment" in charges and "parts of adjustment" not in charges:
        figures["adjustment_deferred_taxes"] = charges["adjustment"]
    return figures


def _premium_reserve_figures(assessed: Assessed) -> Figures:
    figures: dict[str, float | dict[str, float]] = {}
    assessment, specific = assessed.assessment, assessed.company.own_deviations
    risks = {name: risk for name, risk in assessment.segments.items() if name in NON_LIFE_SEGMENTS}
    for segment, risk in risks.items():
        cells = {
            "C0060": risk.premium_volume,
            "C0070": risk.reserve_volume,
            "C0080": risk.diversification,
            "C0090": risk.volume,
        }
        if own := specific.get((segment, "premium")):
            # A gross σ stands before the factor for non-proportional reinsurance.
            uncovered = replace(assessed.company, non_proportional=False)
            before_factor = premium_sigma(uncovered, segment, assessed.calibration)
            sigma = before_factor if own.gross else risk.premium_sigma
            cells |= {"C0020": sigma, "C0030": 1 if own.gross else 2}
        if (segment, "reserve") in specific:
            cells["C0050"] = risk.reserve_sigma
        figures[segment] = {column: float(value) for column, value in cells.items()}
    if volume := float(sum(risk.volume for risk in risks.values())):
        matrix = assessed.calibration.figures.non_life_correlation
        deviation = matrix.aggregate({segment: risk.deviation for segment, risk in risks.items()})
        figures |= {"non_life volume": volume, "non_life sigma": float(deviation) / volume}
    return figures


def _catastrophe_figures(assessed: Assessed) -> Figures:
    """A charge that is given is net, and stands in both columns."""
    assessment = assessed.assessment
    net = _with_diversification(assessment.charges)
    gross = _with_diversification(assessment.charges | assessment.gross)
    if groups := [part for part in assessment.losses if part.loss.scenario == "other_catastrophe"]:
        name = "other_catastrophe"
        gross[f"diversification of {name}"] = gross[name] - sum(float(x.loss.gross) for x in groups)
        net[f"diversification of {name}"] = net[name] - sum(float(x.net) for x in groups)
    return {
        name: {"C0010": gross[name], "C0020": gross[name] - net[name], "C0030": net[name]}
        for name in net
    }


def _minimum_figures(assessed: Assessed) -> Figures:
    company, law = assessed.company, assessed.calibration.figures.minimum
    charges = {name: float(charge) for name, charge in assessed.assessment.charges.items()}
    if law is None or "mcr" not in charges:
        return {}
    by_segment = {}
    for segment in company.segments:
        volumes = [each for each in company.volumes if each.segment == segment]
        columns = {
            "C0020": [each.provisions for each in volumes],
            "C0030": [each.written_premium for each in volumes],
        }
        by_segment[segment] = {
            column: max(sum(float(each) for each in amounts if each is not None), 0.0)
            for column, amounts in columns.items()
            if None not in amounts
        }
    linear = charges["linear_mcr"] + float(company.life_linear_mcr)
    cap, floor = law.most_of_scr * charges["scr"], law.least_of_scr * charges["scr"]
    return {
        **charges,
        **by_segment,
        "life linear": float(company.life_linear_mcr),
        "linear": linear,
        "cap": cap,
        "floor": floor,
        "combined": min(max(linear, floor), cap),
        "absolute floor": float(company.mcr_floor),
    }


def template_sheets(cells: pd.DataFrame) -> Iterator[Sheet]:
    """Each template with all its rows, once for every company, calibration and method."""
    variants = cells.groupby(["entity", "calibration", "method"], sort=False)
    values = {
        variant: {(each.template, each.row, each.column): each.value for each in own.itertuples()}
        for variant, own in variants
    }
    for template, layout in read_resource("reporting_templates.yaml").items():
        columns = layout["columns"]
        rows = [
            [*variant, row, label, *(_cell(found, template, row, column) for column in columns)]
            for variant, found in values.items()
            for row, label, _, _ in layout["rows"]
        ]
        keys = ["entity", "calibration", "method", "row", "item"]
        yield Sheet(template, [*keys, *columns], [*[""] * len(keys), *columns.values()], rows)


def _cell(
    found: Mapping[tuple[str, str, str], float], template: str, row: str, column: str
) -> str | float | None:
    value = found.get((template, row, column))
    if value is None:
        return None
    return GROSS_OR_NET[int(value)] if (template, column) == BASIS_CELL else float(value)
