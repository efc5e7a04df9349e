"""Usta's risk capital, from the distribution of a sample's mean present value (Table 4.5)."""

import math
from collections.abc import Iterator

import numpy as np

from scrflow.core.streams import random_stream
from scrflow.core.tables import Row
from scrflow.models.margins.distributions.families import EDGE, Distribution
from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.studies.pure_premium.book import weighted_claims
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel
from scrflow.studies.pure_premium.settings import SimulationSettings
from scrflow.studies.pure_premium.tables import RiskCapitalRow, SampleMeanRow

# Grid points for each root of the sample's size. At the level 95%, a step is then at most a sixth
# of a claim's deviation, and adds at most 0.25% to that of the total.
POINTS_PER_ROOT, FEWEST_POINTS = 400, 2**14
# How far the total can fall, in deviations. Claims are positive, so only one tail is heavy.
BELOW = 10
# The least chance of a size that is looked at. Far rarer ones would overflow.
RAREST = 1e-200


def sample_mean_rows(
    model: ClaimModel, expected_claims: float, volume: float, settings: SimulationSettings
) -> Iterator[Row]:
    """The simulated samples, and the measures that ever more of them would give."""
    size, level, rate = settings.sample_size, settings.level, settings.discount_rate
    # Sobol points would even out the very spread that the samples show.
    stream = random_stream(settings.seed, "samples")
    means = [
        model.mean_present_value(stream.random((size, 2)), rate) for _ in range(settings.samples)
    ]
    yield from map(SampleMeanRow, range(1, len(means) + 1), means)

    claims, chances = weighted_claims(model, settings, "sample means")
    pooled = claims.ravel(), chances.ravel() / len(chances)
    coarse, fine = (mean_of_claims(*pooled, size, level, fineness) for fineness in (1, 2))
    replicates = [mean_of_claims(*each, size, level) for each in zip(claims, chances, strict=True)]

    # The draws cut the rarest sizes, which in a very heavy tail are a part of these measures.
    cut = _cut_moment(model.size, 1)
    missed = {"mean": cut, "var": 0.0, "tvar": cut / (1 - level)}
    if model.size.finite_moments > 2:
        missed["sd"] = math.sqrt(fine["sd"] ** 2 + _cut_moment(model.size, 2) / size) - fine["sd"]

    def estimate(measure: str, less_mean: bool = False, times: float = 1.0) -> Estimate:
        value, on_coarse_grid, *others = (
            times * (each[measure] - (each["mean"] if less_mean else 0))
            for each in (fine, coarse, *replicates)
        )
        # All replicates share the errors of the grid and of the cut.
        of_cut = times * (missed[measure] - (cut if less_mean else 0))
        spread = standard_error(np.array(others))
        return Estimate(value, math.hypot(spread, value - on_coarse_grid, of_cut))

    def row(basis: str, measure: str, found: Estimate, of: float = 0.0) -> Row:
        keys = PORTFOLIO, "base", "sample_means", basis, measure
        return RiskCapitalRow.of(*keys, found, of, level=level)

    yield row("mean_present_value", "mean", estimate("mean"))
    # Without a finite variance there is no deviation but that of the samples at hand.
    deviation = estimate("sd") if "sd" in missed else _deviation(np.array(means))
    yield row("mean_present_value", "sd", deviation)
    for measure in ("var", "tvar"):
        yield row("mean_present_value", measure, estimate(measure))
        yield row("unexpected", measure, estimate(measure, True, expected_claims), volume)


def _cut_moment(size: Distribution, order: int) -> float:
    """What the mean of size^order loses where no size is above the quantile at 1 − EDGE."""
    if size.family == "empirical":
        return 0.0
    chances = np.geomspace(EDGE, RAREST, 2000)
    powers = size.scipy.isf(chances) ** order
    return float(np.trapezoid((powers - powers[0]) * chances, -np.log(chances)))


def _deviation(values: np.ndarray) -> Estimate:
    """Its error is by the delta method."""
    deviation = float(values.std(ddof=1))
    return Estimate(deviation, standard_error((values - values.mean()) ** 2) / (2 * deviation))


def mean_of_claims(
    claims: np.ndarray, chances: np.ndarray, size: int, level: float, fineness: int = 1
) -> dict[str, float]:
    """The `mean`, `sd`, `var` and `tvar` of the mean of `size` independent claims.

    Their total's distribution is a power of one claim's fast Fourier transform. `fineness`
    multiplies the grid's points.
    """
    mean = float(chances @ claims)
    moments = {"mean": mean, "sd": math.sqrt(chances @ (claims - mean) ** 2 / size)}
    # Half of the tail's chance is left to samples with a claim above `usual`. The others give
    # Chebyshev's bound on the VaR, which is of the right order however heavy the tail.
    falling = np.argsort(-claims)
    usual = claims[falling[np.searchsorted(chances[falling].cumsum(), (1 - level) / 2 / size)]]
    if usual == claims.min():
        usual = claims.max()
    if usual == claims.min():
        return moments | {"var": mean, "tvar": mean}
    capped = np.minimum(claims, usual)
    centre = chances @ capped
    deviation = math.sqrt(size * (chances @ (capped - centre) ** 2))
    lowest = claims.min() - centre - BELOW * deviation
    # A claim that takes even the lowest total past that bound is cut, which changes nothing below
    # the VaR. The grid has room for several of them.
    cap = deviation * math.sqrt(2 / (1 - level)) - lowest
    wanted = max(POINTS_PER_ROOT * math.sqrt(size), FEWEST_POINTS)
    points = fineness * 2 ** math.ceil(math.log2(wanted))
    step = 4 * cap / points
    # Each claim is shared between its two neighbours on the grid, which keeps its mean.
    below, fraction = np.divmod(np.minimum(claims - centre, cap) / step, 1)
    of_one = np.bincount(below.astype(int) % points, chances * (1 - fraction), points)
    of_one += np.bincount((below.astype(int) + 1) % points, chances * fraction, points)
    # The transform gives the total modulo the grid's length.
    first = math.floor(lowest / step)
    of_total = np.roll(np.fft.irfft(np.fft.rfft(of_one) ** size, points), -first)
    means = centre + step * (first + np.arange(points)) / size
    # A point's chance stands for half a step on either side of it.
    reached = np.cumsum(of_total)
    at = np.argmax(reached >= level)
    var = float(means[at] + step / size * (0.5 - (reached[at] - level) / of_total[at]))
    mean_above_var = mean - float(of_total @ np.minimum(means, var))
    return moments | {"var": var, "tvar": var + mean_above_var / (1 - level)}
