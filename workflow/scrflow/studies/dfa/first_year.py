"""The first year's fall in own funds, on paths of its own that are drawn for its tail.

The fall is a function of independent normal scores, its drivers. A pilot run finds those that
matter most. They then come from Sobol points with importance sampling; the rest stay pseudo-random.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.special import ndtri

from scrflow.core.streams import random_stream
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.importance_sampling import UNMOVED_SHARE, ImportanceShifts
from scrflow.models.risk.measures import SOLVENCY_LEVEL, LossSample
from scrflow.models.risk.sobol import sobol_coordinates
from scrflow.studies.dfa.basis import Basis
from scrflow.studies.dfa.catastrophes import year_from_largest_event
from scrflow.studies.dfa.drivers import Drivers
from scrflow.studies.dfa.projection import BATCH, Projection, risk_margin_scale
from scrflow.studies.dfa.settings_parts import Stress

# The year has eight paths for each of `draws`, until they are enough for an error of about 0.25%.
# With more `draws` than that it has as many, up to a limit that bounds the memory.
PATHS_PER_DRAW, ENOUGH_PATHS, MOST_PATHS = 8, 2**16, 2**18
# Gives each single shift about 50 paths in the second pilot.
PILOT_PATHS = 4096
# Beside the perils. Sobol points gain little in later coordinates, and each costs time.
MOST_GUIDED = 24
# In deviations. All drivers together reach the 99.5% point at about the first. One driver alone
# gives only a part of the tail, so it must go further.
JOINT_SHIFT, SINGLE_SHIFT = 2.5, 3.2
# Enough to find the shifts that matter. More would fit the chance in the pilot.
ROUNDS = 5


def simulate_falls(
    basis: Basis, stresses: Mapping[str, Stress], draws: int
) -> dict[str, LossSample]:
    """The fall before dividends under each stress, all on the same random numbers."""
    year = FirstYear(basis)
    paths = min(max(draws, min(PATHS_PER_DRAW * draws, ENOUGH_PATHS)), MOST_PATHS)
    # The pilots have paths of their own, so the shifts are independent of what they measure.
    guided, shifts = _find_shifts(year, min(paths, PILOT_PATHS))
    replicates = sobol_coordinates(paths, 1 + len(guided), year.seed, "dfa", "first year")
    shifted = [shifts.apply(uniforms[0], ndtri(uniforms[1:])) for uniforms in replicates]
    moved, weights = zip(*shifted, strict=True)
    scores, samples = np.hstack(moved), {}
    for name, stress in stresses.items():
        falls = np.split(year.guided(stress, guided, scores, "replicates"), len(weights))
        samples[name] = LossSample.of(list(map(condense, falls, weights)))
    return samples


class FirstYear:
    """Gives the fall on each path, under the study's own strategy."""

    def __init__(self, basis: Basis) -> None:
        self.basis, self.seed, self.margin_scale = basis, basis.plan.seed, risk_margin_scale(basis)

    def falls(self, stress: Stress, drivers: Drivers) -> np.ndarray:
        plan, paths, streams = self.basis.plan, drivers.paths, drivers.stream
        projection = Projection(
            self.basis, plan.strategies["base"], stress, paths, streams, year_from_largest_event
        )
        return plan.balance_sheet.own_funds - projection.first_own_funds(self.margin_scale)

    def guided(
        self, stress: Stress, numbers: Sequence[int], scores: np.ndarray, run: str
    ) -> np.ndarray:
        """With these scores (driver, path) for the drivers of these numbers."""
        parts = []
        for first in range(0, scores.shape[1], BATCH):
            batch = scores[:, first : first + BATCH]
            given = dict(zip(numbers, batch, strict=True))
            drivers = Drivers(self.seed, (run, first), batch.shape[1], given)
            parts.append(self.falls(stress, drivers))
        return np.concatenate(parts)


def _find_shifts(year: FirstYear, paths: int) -> tuple[list[int], ImportanceShifts]:
    """The numbers of the drivers to guide, and their shifts.

    A light tail is reached by all drivers together, along the fall's regression on them. A heavy
    one is reached by a single driver, such as a peril. A plain pilot sees too few such paths, so a
    second one tries each shift.
    """
    pilot = Drivers(year.seed, ("plain pilot",), paths)
    falls = year.falls(Stress(), pilot)
    slopes = np.array(pilot.drawn) @ (falls - falls.mean())
    # A rare peril can have next to no slope, and still be most of the tail.
    is_peril = np.array([names[0] == "peril" for names in pilot.sources])
    guided = np.lexsort((-np.abs(slopes), ~is_peril))[: MOST_GUIDED + is_peril.sum()].tolist()
    joint = JOINT_SHIFT * slopes[guided] / (np.linalg.norm(slopes) or 1)
    signs = np.where(is_peril | (slopes > 0), 1, -1)[guided]
    shifts = np.vstack([joint, SINGLE_SHIFT * np.diag(signs)])
    shares = np.r_[1 / 4, np.full(len(guided), 3 / 4 / len(guided))]

    stream = random_stream(year.seed, "dfa", "shifted pilot")
    selectors, plain = stream.random(paths), stream.standard_normal((len(guided), paths))
    scores, weights = ImportanceShifts(shifts[None], shares).apply(selectors, plain)
    falling = np.argsort(-year.guided(Stress(), guided, scores, "shifted pilot"), kind="stable")
    tail = falling[: 1 + np.searchsorted(weights[falling].cumsum(), (1 - SOLVENCY_LEVEL) * paths)]
    shares = _best_shares(shifts, shares, scores[:, tail], weights[tail])
    return guided, ImportanceShifts(shifts[None], shares)


def _best_shares(
    shifts: np.ndarray, shares: np.ndarray, tail: np.ndarray, chances: np.ndarray
) -> np.ndarray:
    """The mix of shifts that gives the scores in the `tail` (driver, path) the least mean weight.

    That mean sets the variance of the tail's chance. Each round moves the shares towards the
    shifts that lower it most.
    """
    densities = np.exp(shifts @ tail - (shifts**2).sum(axis=1, keepdims=True) / 2)
    for _ in range(ROUNDS):
        weights = 1 / (UNMOVED_SHARE + (1 - UNMOVED_SHARE) * shares @ densities)
        shares = shares * np.sqrt(densities @ (chances * weights**2))
        shares /= shares.sum()
    return shares
