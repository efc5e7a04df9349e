"""A fixed sample of candidate models, spread evenly over the prior.

Each is a structural time series: a level, a cycle, a persistent deviation, seasons and noise.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.stats import qmc

from scrflow.models.margins.calibrated.prior import Prior

# By periods a year. A model's cost grows with the square of its number of states.
CANDIDATES = {1: 1024, 4: 512, 12: 256}


@dataclass(frozen=True)
class Models:
    """One value for each model. Deviations are in those of the noise."""

    level_step: np.ndarray  # the deviation of the level's change in a year
    cycle: np.ndarray  # the deviation of the underwriting cycle
    cycle_years: np.ndarray
    persistent: np.ndarray  # the deviation of an autoregression
    persistence: np.ndarray  # its coefficient
    reversal: np.ndarray  # the share of a period's noise that the next takes back
    seasons: np.ndarray  # the deviation of the seasonal pattern
    season_drift: np.ndarray  # its change in a year, as a share of that
    size_exponent: np.ndarray  # the noise's variance goes with premium to the minus this
    degrees: np.ndarray  # of freedom, of the Student t that discounts outliers

    def __len__(self) -> int:
        return len(self.degrees)

    def part(self, chosen: np.ndarray) -> "Models":
        return Models(**{name: values[chosen] for name, values in vars(self).items()})

    def noise_variance(self, per_year: int) -> np.ndarray:
        """Such that each model's first differences have a variance of about 2, as white noise has.

        One first guess at the series' deviation then suits all models.
        """
        of_noise = 2 * (1 + self.reversal + self.reversal**2)
        of_persistent = 2 * self.persistent**2 * (1 - self.persistence)
        return 2 / (of_noise + self.level_step**2 / per_year + of_persistent + 2 * self.seasons**2)


@cache
def candidates_for(prior: Prior, per_year: int) -> Models:
    points = qmc.Sobol(len(prior.dynamics), rng=0).random(CANDIDATES[per_year])
    values = {}
    for (name, chances), uniforms in zip(prior.dynamics.items(), points.T, strict=True):
        bounds = np.cumsum(list(chances.values())) / sum(chances.values())
        values[name] = np.array(list(chances))[np.searchsorted(bounds[:-1], uniforms)]
    return Models(**values)
