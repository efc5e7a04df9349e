"""The loss Σ (X − 1)·V of each company (Höbek's eq. 5.6), beside the formulas."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from scrflow.core.notices import Notice, warning
from scrflow.core.resources import read_resource
from scrflow.core.streams import random_stream
from scrflow.core.tables import Row
from scrflow.models.copulas.histories import shared_periods
from scrflow.models.copulas.named import ASSOCIATIONS, FAMILIES, Copula, given_copula
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample, standard_error
from scrflow.models.risk.sobol import MIN_REPLICATES, sobol_replicates
from scrflow.models.standard_formula.assessment import assess
from scrflow.models.standard_formula.company import Company, PremiumParts, Volume
from scrflow.models.standard_formula.factor_based import factor_based_capital
from scrflow.models.standard_formula.lines import choose_calibration
from scrflow.studies.combined_ratio.model import Model, Portfolio
from scrflow.studies.combined_ratio.settings import SimulationSettings
from scrflow.studies.combined_ratio.tables import (
    AssociationRow,
    CopulaDrawRow,
    DrawRow,
    ReferenceCapitalRow,
    SegmentRow,
)
from scrflow.studies.common.fit_tables import ParameterRow, parameter_rows
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.common.tables import CapitalRow, LossQuantileRow, loss_quantile_rows

ROW_TYPES = (
    CapitalRow,
    SegmentRow,
    ParameterRow,
    AssociationRow,
    LossQuantileRow,
    DrawRow,
    CopulaDrawRow,
    ReferenceCapitalRow,
)
# Fixed, since they serve only a table and a figure of the dependence, not the capital.
SHOWN_DRAWS, ASSOCIATION_DRAWS = 512, MIN_REPLICATES * 2048
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 1024}


def simulate(model: Model, settings: SimulationSettings) -> StudyResults:
    notices: list[Notice] = []
    portfolios = {portfolio.entity: portfolio for portfolio in model.portfolios}
    rows = rows_of_each(portfolios, partial(_portfolio_rows, settings), notices)
    return StudyResults.of(rows, ROW_TYPES, notices)


def _portfolio_rows(
    settings: SimulationSettings, portfolio: Portfolio, notices: list[Notice]
) -> Iterator[Row]:
    yield from _formula_rows(portfolio, settings, notices)
    yield from _loss_rows(portfolio, "copula", portfolio.copula, settings)
    for other in portfolio.others:
        yield from _loss_rows(portfolio, f"copula_{other.family}", other, settings)
    for line in portfolio.lines:
        yield from parameter_rows(portfolio.entity, line.name, line.ratio)
    if len(portfolio.lines) > 1:
        yield from parameter_rows(portfolio.entity, "copula", portfolio.copula)
        yield from _dependence_rows(portfolio, settings.seed)
    if portfolio.copula.family in FAMILIES:
        yield from _reference_rows(portfolio, settings)


def at_correlation(copula: Copula, correlation: float) -> Copula:
    """The same family at this ρ. An Archimedean one has no ρ, and gets the same Kendall's tau."""
    tau = 2 / math.pi * math.asin(correlation)
    rho = correlation if copula.family in ("gaussian", "t") else None
    df = copula.named_parameters().get("df")
    return given_copula(copula.family, rho, tau, df, "`reference_correlation`")


def _reference_rows(portfolio: Portfolio, settings: SimulationSettings) -> Iterator[Row]:
    """Höbek's Figure 5.9, and the capital that the stronger dependence would need."""
    entity = portfolio.entity
    reference = at_correlation(portfolio.copula, settings.reference_correlation)
    for row in _loss_rows(portfolio, "copula_reference", reference, settings):
        yield ReferenceCapitalRow(**vars(row))
    uniforms = random_stream(settings.seed, "copula draws", entity).random((SHOWN_DRAWS, 2))
    for method, copula in (("copula", portfolio.copula), ("copula_reference", reference)):
        for draw, levels in enumerate(copula.dependent(uniforms), start=1):
            yield CopulaDrawRow(entity, method, copula.family, copula.parameters[0], draw, *levels)


def simulate_loss(portfolio: Portfolio, copula: Copula, draws: int, seed: int) -> LossSample:
    replicates, volumes = [], portfolio.volumes
    # One stream for all copulas, so that their differences are not noise.
    for uniforms in sobol_replicates(draws, len(volumes), seed, "losses", portfolio.entity):
        losses = ((portfolio.ratios(copula, uniforms) - 1) * volumes).sum(axis=1)
        replicates.append(condense(losses))
    return LossSample.of(replicates)


def _loss_rows(
    portfolio: Portfolio, method: str, copula: Copula, settings: SimulationSettings
) -> Iterator[Row]:
    entity, volumes = portfolio.entity, portfolio.volumes
    sample = simulate_loss(portfolio, copula, settings.draws, settings.seed)
    row = partial(CapitalRow.of, entity, "base", method, volume=volumes.sum())
    for basis in ("net_loss", "unexpected"):
        for measure in ("var", "tvar"):
            yield row(basis, measure, sample.measure(measure, less_mean=basis == "unexpected"))
        if method == "copula":
            yield from loss_quantile_rows(entity, method, basis, sample)
    yield row("net_loss", "mean", sample.mean())
    yield row("net_loss", "sd", sample.deviation())


def _formula_rows(
    portfolio: Portfolio, settings: SimulationSettings, notices: list[Notice]
) -> Iterator[Row]:
    """The standard formula, and the regimes that the study compares with it."""
    entity, lines = portfolio.entity, portfolio.lines
    calibration, notice = choose_calibration(settings.calibration, portfolio.last_period)
    notices.append(notice)
    volumes = [Volume(line.segment, PremiumParts(line.premium), line.reserve) for line in lines]
    assessment = assess(Company(volumes, settings.non_proportional_factor), calibration)
    row = partial(CapitalRow.of, entity, "base", volume=portfolio.volumes.sum())
    for measure in ("scr", "non_life_premium_reserve", "health_premium_reserve"):
        if measure in assessment.charges:
            yield row("standard_formula", "formula", measure, float(assessment.charges[measure]))
    amounts: dict[str, dict[str, float]] = {"premium": {}, "reserve": {}}
    for segment, risk in assessment.segments.items():
        premium, reserve = float(risk.premium_volume), float(risk.reserve_volume)
        amounts["premium"][segment], amounts["reserve"][segment] = premium, reserve
        volume, sigma = float(risk.volume), float(risk.sigma)
        yield SegmentRow(entity, calibration.name, segment, premium, reserve, volume, sigma)
    regime = dict(settings.factors)
    if settings.turkish_factors:
        regime["premium"] = _turkish_factors(notices) | regime["premium"]
    charges = [
        factor_based_capital(amounts[part], factors, f"factors.{part}")
        for part, factors in regime.items()
        if factors
    ]
    if charges:
        yield row("factor_based", "formula", "scr", sum(charges))
    if portfolio.given_capital is not None:
        yield row("given_regime", "formula", "scr", portfolio.given_capital)


def _turkish_factors(notices: list[Notice]) -> dict[str, float]:
    known = read_resource("turkish_factors.yaml")
    notices.append(
        warning(
            "turkish_factors_second_hand",
            "Turkey's two factors are second-hand, from press reports of SEDDK's circular 2021/22. "
            "They took effect on {date}, and may have changed since. They cover underwriting risk "
            "alone, which is only a part of the required equity.",
            date=known["in_force_from"],
        )
    )
    return dict(known["premium"])


def _dependence_rows(portfolio: Portfolio, seed: int) -> Iterator[Row]:
    """Simulated beside observed ratios: their coefficients of association, and some draws."""
    entity, observed = portfolio.entity, np.array(portfolio.observed, dtype=float)
    lines = [line.name for line in portfolio.lines]
    replicates = sobol_replicates(ASSOCIATION_DRAWS, len(lines), seed, "associations", entity)
    samples = [portfolio.ratios(portfolio.copula, uniforms) for uniforms in replicates]
    for i, j in combinations(range(len(lines)), 2):
        for name, coefficient in ASSOCIATIONS.items():
            in_data = coefficient(*shared_periods(observed[:, [i, j]]).T) if len(observed) else None
            simulated = np.array([coefficient(sample[:, i], sample[:, j]) for sample in samples])
            error = standard_error(simulated)
            yield AssociationRow(entity, lines[i], lines[j], name, in_data, simulated.mean(), error)
    for sample, draws in (("simulated", samples[0][:SHOWN_DRAWS]), ("observed", observed)):
        for draw, ratios in enumerate(draws, start=1):
            for line, ratio in zip(lines, ratios, strict=True):
                if not np.isnan(ratio):
                    yield DrawRow(entity, sample, draw, line, ratio)
