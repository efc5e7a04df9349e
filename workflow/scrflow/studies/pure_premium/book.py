"""Risk capital for the user's own policies, from the compound distribution of their claims."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from scrflow.core.tables import Row
from scrflow.models.margins.distributions.families import EDGE
from scrflow.models.risk.compound import compound_poisson_capital
from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.models.risk.sobol import sobol_replicates
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel, Model, present_values
from scrflow.studies.pure_premium.settings import SimulationSettings
from scrflow.studies.pure_premium.tables import RiskCapitalRow

# For each class. It bounds the memory, and gives the capital to well under 1%.
MOST_DRAWS = 2**18
# The total's spread comes from rare large claims. With this power, a tenth of the draws are among
# the largest claim in 10,000.
TAIL_POWER = 4


def book_capital_rows(
    model: Model, expected_claims: Mapping[str, float], volume: float, settings: SimulationSettings
) -> Iterator[Row]:
    """`expected_claims` are by class, and `volume` is the book's pure premium."""
    by_model: dict[str, float] = {}
    for name, expected in sorted(expected_claims.items()):
        fitted = name if name in model.classes else PORTFOLIO
        by_model[fitted] = by_model.get(fitted, 0) + expected
    values, counts = [], []
    for name, expected in by_model.items():
        claims, chances = weighted_claims(model.classes[name], settings, "book", name)
        values.append(claims)
        counts.append(expected * chances)
    claims, rates, level = np.hstack(values), np.hstack(counts), settings.level
    pooled = claims.ravel(), rates.ravel() / len(rates)
    coarse, fine = (compound_poisson_capital(*pooled, level, fineness) for fineness in (1, 2))
    replicates = [
        compound_poisson_capital(*each, level) for each in zip(claims, rates, strict=True)
    ]
    for measure, value in fine.items():
        error = standard_error(np.array([each[measure] for each in replicates]))
        # All replicates share the grid's error, which can be the larger one.
        error = math.hypot(error, value - coarse[measure])
        keys = PORTFOLIO, "base", "compound_poisson", "book", measure
        yield RiskCapitalRow.of(*keys, Estimate(value, error), volume, level=level)


def weighted_claims(
    model: ClaimModel, settings: SimulationSettings, *names: str
) -> tuple[np.ndarray, np.ndarray]:
    """Present values and their chances, both (replicate, draw). `names` select the stream."""
    draws = sobol_replicates(min(settings.draws, MOST_DRAWS), 2, settings.seed, *names)
    drawn = [_weighted(model, each, settings.discount_rate) for each in draws]
    return np.array([claims for claims, _ in drawn]), np.array([chances for _, chances in drawn])


def _weighted(
    model: ClaimModel, uniforms: np.ndarray, rate: float
) -> tuple[np.ndarray, np.ndarray]:
    """Present values and their chances, by importance sampling of the large sizes."""
    above = 1 - uniforms[:, 0]
    size_levels, weights = (1 - above**TAIL_POWER).clip(max=1 - EDGE), above ** (TAIL_POWER - 1)
    claims = model.claims(np.column_stack([size_levels, uniforms[:, 1]]))
    return present_values(*claims, rate), weights / weights.sum()
