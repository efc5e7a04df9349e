"""Undertaking-specific deviations: Annex XVII."""

import math
from dataclasses import dataclass, replace

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.models.reserving.development import extrapolated_variance, fit_development
from scrflow.models.reserving.prediction_errors import merz_wuthrich_error
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.trace import Amount

# Annex XVII asks for five consecutive years.
MIN_YEARS = 5


@dataclass(frozen=True)
class LognormalFit:
    """`sigma` is σ̂ before the correction for the number of years."""

    sigma: float
    delta: float
    gamma: float
    years: int

    @property
    def corrected_sigma(self) -> float:
        return self.sigma * math.sqrt((self.years + 1) / (self.years - 1))


@dataclass(frozen=True)
class OneYearError:
    reserve: float
    standard_error: float

    @property
    def sigma(self) -> float:
        return self.standard_error / self.reserve


def fit_lognormal(exposures: np.ndarray, losses: np.ndarray, name: str) -> LognormalFit:
    """Sections B and C: the premium method, and reserve method 1."""
    from scipy.optimize import minimize_scalar

    years = len(exposures)
    if years < MIN_YEARS or min(exposures.min(), losses.min()) <= 0:
        raise ScrflowError(
            phrase(
                "{name}: a specific deviation needs at least {minimum} consecutive years, all with "
                "positive amounts, and there are {years}. Add years, or leave the segment out.",
                name=name,
                minimum=MIN_YEARS,
                years=years,
            )
        )
    logs = np.log(losses / exposures)
    if logs.std() < 1e-9:
        raise ScrflowError(
            phrase("{name}: the ratio is the same in every year. Check the figures.", name=name)
        )

    def likelihood(delta: float, gamma: float) -> tuple[float, float]:
        """The criterion to minimise, and ln σ̂."""
        mix = (1 - delta) * exposures.mean() / exposures + delta
        precisions = 1 / np.log1p(mix * np.exp(2 * gamma))
        log_sigma = gamma + (years / 2 + precisions @ logs) / precisions.sum()
        misfit = logs + 1 / (2 * precisions) + gamma - log_sigma
        return precisions @ misfit**2 - np.log(precisions).sum(), log_sigma

    def best_gamma(delta: float) -> float:
        found = minimize_scalar(
            lambda g: likelihood(delta, g)[0], bounds=(-25, 10), options={"xatol": 1e-11}
        )
        return float(found.x)

    def profile(delta: float) -> float:
        return likelihood(delta, best_gamma(delta))[0]

    # The minimum is often at an end of [0, 1], which a search between the ends never reaches.
    coarse = min(np.linspace(0, 1, 11).tolist(), key=profile)
    near = (max(coarse - 0.1, 0), min(coarse + 0.1, 1))
    fine = float(minimize_scalar(profile, bounds=near, options={"xatol": 1e-10}).x)
    delta = min(coarse, fine, key=profile)
    gamma = best_gamma(delta)
    return LognormalFit(math.exp(likelihood(delta, gamma)[1]), delta, gamma, years)


def one_year_error(paid: np.ndarray, name: str) -> OneYearError:
    """Section D, reserve method 2: Merz and Wüthrich's (2008) error of the next year's estimate."""
    if paid.shape[1] < MIN_YEARS:
        raise ScrflowError(f"{name}: a triangle needs {MIN_YEARS} years of origin and development.")
    development = fit_development(paid)
    # The annex extrapolates the last variance, however many link ratios it has.
    earlier = development.variances[:-1].tolist()
    development = replace(development, variances=np.r_[earlier, extrapolated_variance(earlier)])
    if development.reserve <= 0:
        raise ScrflowError(f"{name}: the chain-ladder reserve is not positive. Check the triangle.")
    return OneYearError(float(development.reserve), merz_wuthrich_error(development))


def credibility(segment: str, years: int, calibration: Calibration) -> float:
    """Section G."""
    figures = calibration.figures.credibility
    if figures is None:
        raise ScrflowError(
            phrase(
                "The calibration {calibration} has no credibility factors for specific parameters. "
                "Choose another calibration.",
                calibration=calibration.name,
            )
        )
    factors = figures.slow if segment in figures.slow_segments else figures.fast
    return factors[min(years - MIN_YEARS, len(factors) - 1)]


def blended(
    specific: Amount, standard: Amount, segment: str, years: int, calibration: Calibration
) -> Amount:
    """The undertaking's σ and the standard one, weighted by the credibility of its years."""
    weight = credibility(segment, years, calibration)
    return weight * specific + (1 - weight) * standard
