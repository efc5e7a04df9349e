"""The loss Σ (X − 1)·V of each company (Höbek's eq. 5.6), beside the formulas."""

from collections.abc import Mapping
from functools import partial
from itertools import chain, combinations
from typing import Any

import numpy as np

from scrflow.core.notices import Notice
from scrflow.models.copulas.named import ASSOCIATIONS, Copula
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample, standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES, sobol_replicates
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.company import Company, PremiumParts, Volume
from scrflow.models.standard_formula.factor_based import factor_based_capital
from scrflow.models.standard_formula.lines import choose_calibration
from scrflow.studies.combined_ratio.model import Model, Portfolio
from scrflow.studies.common.results import StudyResults, Tagged, rows_of_each
from scrflow.studies.common.tables import (
    CAPITAL_COLUMNS,
    DISTRIBUTION_COLUMNS,
    capital_row,
    distribution_rows,
)

COLUMNS = {
    "capital": CAPITAL_COLUMNS,
    "segments": "entity calibration segment premium_volume reserve_volume volume sigma",
    "parameters": "entity variable family parameter value",
    "associations": "entity line other_line coefficient observed simulated mc_error",
    "loss_distribution": DISTRIBUTION_COLUMNS,
    "draws": "entity sample draw line ratio",
}
SHOWN_DRAWS, ASSOCIATION_DRAWS = 512, MIN_REPLICATES * 2048
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 1024}


def simulate(model: Model, settings: Mapping[str, Any]) -> StudyResults:
    def rows_of(portfolio: Portfolio, said: list[Notice]) -> Tagged:
        for table, row in chain(
            _formulas(portfolio, settings, said),
            _losses(portfolio, settings),
            _dependence(portfolio, settings),
        ):
            yield table, {"entity": portfolio.entity} | row

    notices: list[Notice] = []
    rows = rows_of_each({each.entity: each for each in model.portfolios}, rows_of, notices)
    return StudyResults.of(rows, COLUMNS, notices)


def _ratios(portfolio: Portfolio, copula: Copula, uniforms: np.ndarray) -> np.ndarray:
    levels = copula.dependent(uniforms)
    return np.column_stack(
        [line.ratio.quantiles(levels[:, i]) for i, line in enumerate(portfolio.lines)]
    )


def _volumes(portfolio: Portfolio) -> np.ndarray:
    return np.array([line.premium + line.reserve for line in portfolio.lines])


def _losses(portfolio: Portfolio, settings: Mapping[str, Any]) -> Tagged:
    volumes, entity = _volumes(portfolio), portfolio.entity
    methods = {"copula": portfolio.copula} | {
        f"copula_{other.family}": other for other in portfolio.others
    }
    for method, copula in methods.items():
        # One stream for all copulas, so that their differences are not noise.
        uniforms = sobol_replicates(
            settings["draws"], len(volumes), settings["seed"], "losses", entity
        )
        sample = LossSample.of(
            [
                condense(((_ratios(portfolio, copula, u) - 1) * volumes).sum(axis=1))
                for u in uniforms
            ]
        )
        row = partial(capital_row, entity, "base", method, volume=volumes.sum())
        for basis in ("net_loss", "unexpected"):
            for measure in ("var", "tvar"):
                yield (
                    "capital",
                    row(basis, measure, sample.measure(measure, less_mean=basis == "unexpected")),
                )
            if method == "copula":
                yield from (
                    ("loss_distribution", r)
                    for r in distribution_rows(entity, method, basis, sample)
                )
        yield "capital", row("net_loss", "mean", sample.mean())
        yield "capital", row("net_loss", "sd", sample.deviation())


def _formulas(portfolio: Portfolio, settings: Mapping[str, Any], notices: list[Notice]) -> Tagged:
    calibration, said = choose_calibration(settings["calibration"], portfolio.last_period)
    notices.append(said)
    volumes = [
        Volume(line.segment, PremiumParts(line.premium), line.reserve) for line in portfolio.lines
    ]
    assessment = assess(Company(volumes, settings["non_proportional_factor"]), calibration)
    row = partial(
        capital_row, portfolio.entity, "base", basis="formula", volume=_volumes(portfolio).sum()
    )
    for measure in ("scr", "non_life_premium_reserve", "health_premium_reserve"):
        if measure in assessment.charges:
            yield (
                "capital",
                row("standard_formula", measure=measure, figure=float(assessment.charges[measure])),
            )
    for segment, risk in assessment.segments.items():
        yield (
            "segments",
            {"calibration": calibration.name, "segment": segment}
            | {k: float(v) for k, v in vars(risk).items()},
        )
    if factors := {part: own for part, own in settings["factors"].items() if own}:
        amounts = {
            p: {s: float(getattr(r, f"{p}_volume")) for s, r in assessment.segments.items()}
            for p in factors
        }
        capital = sum(
            factor_based_capital(amounts[part], factors[part], f"factors.{part}")
            for part in factors
        )
        yield "capital", row("factor_based", measure="scr", figure=capital)
    if portfolio.given_capital is not None:
        yield "capital", row("given_regime", measure="scr", figure=portfolio.given_capital)


def _dependence(portfolio: Portfolio, settings: Mapping[str, Any]) -> Tagged:
    lines, copula, observed = portfolio.lines, portfolio.copula, np.array(portfolio.observed)
    for line in lines:
        for name, value in line.ratio.named_parameters().items():
            yield (
                "parameters",
                {
                    "variable": line.name,
                    "family": line.ratio.family,
                    "parameter": name,
                    "value": value,
                },
            )
    if len(lines) == 1:
        return
    yield from (("parameters", row) for row in copula.parameter_rows())
    uniforms = sobol_replicates(
        ASSOCIATION_DRAWS, len(lines), settings["seed"], "associations", portfolio.entity
    )
    samples = [_ratios(portfolio, copula, replicate) for replicate in uniforms]
    for i, j in combinations(range(len(lines)), 2):
        for name, coefficient in ASSOCIATIONS.items():
            simulated = np.array([coefficient(sample[:, i], sample[:, j]) for sample in samples])
            yield (
                "associations",
                {
                    "line": lines[i].name,
                    "other_line": lines[j].name,
                    "coefficient": name,
                    "observed": coefficient(observed[:, i], observed[:, j])
                    if len(observed)
                    else None,
                    "simulated": simulated.mean(),
                    "mc_error": standard_error(simulated),
                },
            )
    for sample, values in (("simulated", samples[0][:SHOWN_DRAWS]), ("observed", observed)):
        for draw, ratios in enumerate(values, start=1):
            for line, ratio in zip(lines, ratios, strict=True):
                yield "draws", {"sample": sample, "draw": draw, "line": line.name, "ratio": ratio}
