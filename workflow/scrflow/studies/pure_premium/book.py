"""Risk capital for the user's own policies, from the compound distribution of their claims."""

from collections.abc import Iterator, Mapping

import numpy as np

from scrflow.core.tables import Row
from scrflow.models.risk.compound import compound_poisson_capital
from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.models.risk.sobol import sobol_replicates
from scrflow.studies.pure_premium.model import PORTFOLIO, Model, present_values
from scrflow.studies.pure_premium.settings import SimulationSettings
from scrflow.studies.pure_premium.tables import RiskCapitalRow

# For each class. It bounds the memory, and gives the capital to well under 1%.
MOST_DRAWS = 2**18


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
        draws = sobol_replicates(min(settings.draws, MOST_DRAWS), 2, settings.seed, "book", name)
        drawn = map(model.classes[name].claims, draws)
        values.append(np.array([present_values(*each, settings.discount_rate) for each in drawn]))
        counts.append(np.full(values[-1].shape[1], expected / values[-1].shape[1]))
    claims, rates = np.hstack(values), np.concatenate(counts)  # (replicate, claim) and (claim)
    level, shared_rates = settings.level, np.tile(rates, len(claims)) / len(claims)
    pooled = compound_poisson_capital(claims.ravel(), shared_rates, level)
    replicates = [compound_poisson_capital(replicate, rates, level) for replicate in claims]
    for measure, value in pooled.items():
        error = standard_error(np.array([each[measure] for each in replicates]))
        keys = PORTFOLIO, "base", "compound_poisson", "book", measure
        yield RiskCapitalRow.of(*keys, Estimate(value, error), volume, level=level)
