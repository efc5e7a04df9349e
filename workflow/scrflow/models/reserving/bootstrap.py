"""England and Verrall's (2002) over-dispersed Poisson bootstrap, over one year.

The chainladder package's resampling fails on a triangle with more origins than ages, and drops the
later diagonals of a line in run-off. So it serves as the tests' oracle on square triangles.
"""

from dataclasses import dataclass

import numpy as np

from scrflow.models.reserving.development import Development, latest_ages, paid_shares

# Resampling a triangle costs far more than drawing its payments, so each serves this many draws.
DRAWS_PER_TRIANGLE = 4
# Draws at a time, which bounds the memory.
BATCH = 8192
# Assumed: a resampled sum keeps this share of the real one, so that no factor divides by nothing.
SMALLEST_SUM = 0.1


@dataclass(frozen=True, eq=False)
class PoissonFit:
    """`means` are the fitted increments (origin, age), and 0 where `is_known` is not."""

    means: np.ndarray
    is_known: np.ndarray
    residuals: np.ndarray  # Pearson's, centred and scaled up for the parameters
    dispersion: float


def fit_poisson(paid: np.ndarray, development: Development) -> PoissonFit:
    """An origin whose early amounts are forgotten has them all in its first increment."""
    is_known, ages = ~np.isnan(paid), latest_ages(paid)
    shares = paid_shares(development.factors)[: paid.shape[1]]
    fitted = np.outer(paid[np.arange(len(paid)), ages] / shares[ages], shares)
    observed, means = (
        np.where(is_known, np.diff(np.where(is_known, amounts, 0), prepend=0), 0)
        for amounts in (paid, fitted)
    )
    # A factor of exactly 1 gives means of 0, but for rounding.
    counts = np.abs(means) > 1e-12 * np.abs(means).max()
    pearson = (observed - means)[counts] / np.sqrt(np.abs(means[counts]))
    parameters = counts.any(axis=0).sum() + counts.any(axis=1).sum() - 1
    freedom = max(len(pearson) - parameters, 1)
    residuals = (pearson - pearson.mean()) * np.sqrt(len(pearson) / freedom)
    return PoissonFit(means, is_known, residuals, float(pearson @ pearson / freedom))


def bootstrap_run_offs(
    paid: np.ndarray,
    development: Development,
    draws: int,
    stream: np.random.Generator,
    prices: np.ndarray | None = None,
) -> np.ndarray:
    """Draw next year's payments, add them to the real triangle, and reserve anew."""
    fit, batches = fit_poisson(paid, development), []
    for start in range(0, draws, BATCH):
        size = min(BATCH, draws - start)
        means = _resampled_payments(paid, fit, development, -(-size // DRAWS_PER_TRIANGLE), stream)
        means = np.tile(means, DRAWS_PER_TRIANGLE)[:, :size]
        diagonal = np.repeat(development.expected_diagonal[:, None], size, axis=1)
        # A tail's factor is taken as known.
        ages = len(means)
        diagonal[:ages] = development.latest[:ages, None] + _gamma(means, fit.dispersion, stream)
        batches.append(development.run_off(diagonal, prices))
    return np.concatenate(batches)


def resampled_triangles(fit: PoissonFit, count: int, stream: np.random.Generator) -> np.ndarray:
    """Cumulative amounts (triangle, origin, age). An origin's last one runs on into its future."""
    means = fit.means[fit.is_known]
    increments = np.zeros((count, *fit.means.shape))
    noise = stream.choice(fit.residuals, (count, len(means))) * np.sqrt(np.abs(means))
    increments[:, fit.is_known] = means + noise
    return increments.cumsum(axis=2)


def _resampled_payments(
    paid: np.ndarray,
    fit: PoissonFit,
    development: Development,
    count: int,
    stream: np.random.Generator,
) -> np.ndarray:
    """What each resampled triangle expects to pay next year: (present age, triangle)."""
    amounts, ages = resampled_triangles(fit, count, stream), paid.shape[1] - 1
    linked = fit.is_known[:, :-1] & fit.is_known[:, 1:]
    growth = np.einsum("toa,oa->ta", np.diff(amounts), linked)
    sums = np.einsum("toa,oa->ta", amounts[:, :, :-1], linked)
    sums = np.maximum(sums, SMALLEST_SUM * development.denominators[:ages])
    latest = amounts[:, :, -1] @ (latest_ages(paid)[:, None] == np.arange(ages))
    return (latest * growth / sums).T


def _gamma(means: np.ndarray, dispersion: float, stream: np.random.Generator) -> np.ndarray:
    """With the variance dispersion × |mean|. A negative mean gives a recovery."""
    if not dispersion:
        return means
    return np.sign(means) * stream.gamma(np.abs(means) / dispersion, dispersion)
