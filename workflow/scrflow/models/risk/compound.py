"""VaR and TVaR of a Poisson number of claims, by the fast Fourier transform."""

import math

import numpy as np

# Beyond so many expected claims the total is normal, and its spread grows with their root.
MOST_CLAIMS = 1e7
# Grid points for each root of the expected claims. A step is then at most a quarter of a claim's
# root mean square, and adds at most about 0.5% to the total's deviation.
POINTS_PER_ROOT, FEWEST_POINTS = 400, 2**15
# The grid's reach from the mean, in deviations. Claims are positive, so only one tail is heavy.
BELOW, ABOVE = 10, 30


def compound_poisson_capital(
    claims: np.ndarray, counts: np.ndarray, level: float, fineness: int = 1
) -> dict[str, float]:
    """The total's `var` and `tvar`, less its mean. Claim i occurs Poisson(`counts[i]`) times.

    `fineness` multiplies the grid's points.
    """
    if (excess := counts.sum() / MOST_CLAIMS) > 1 + 1e-9:
        smaller = compound_poisson_capital(claims, counts / excess, level, fineness)
        return {measure: value * math.sqrt(excess) for measure, value in smaller.items()}
    mean, deviation = counts @ claims, math.sqrt(counts @ claims**2)
    # Markov's and Cantelli's bounds on the VaR. A claim that takes even the lowest total past them
    # can be capped without a change below the VaR, which keeps a heavy tail off the grid.
    bound = min(mean / (1 - level), mean + deviation * math.sqrt(level / (1 - level)))
    cap = bound - max(mean - BELOW * deviation, 0)
    totals, chances = _distribution(np.minimum(claims, cap), counts, fineness)
    var = totals[np.searchsorted(np.cumsum(chances), level)]
    mean_above_var = mean - chances @ np.minimum(totals, var)
    return {"var": float(var - mean), "tvar": float(var + mean_above_var / (1 - level) - mean)}


def _distribution(
    claims: np.ndarray, counts: np.ndarray, fineness: int
) -> tuple[np.ndarray, np.ndarray]:
    """The total's values and their chances, on a grid wide enough to hold all but a trace."""
    mean, deviation = counts @ claims, math.sqrt(counts @ claims**2)
    lowest = max(mean - BELOW * deviation, 0)
    highest = mean + ABOVE * deviation + 4 * claims.max()  # a small book can have a few such claims
    wanted = max(POINTS_PER_ROOT * math.sqrt(counts.sum()), FEWEST_POINTS)
    points = fineness * 2 ** math.ceil(math.log2(wanted))
    step = (highest - lowest) / points
    # Each claim is shared between its two neighbours on the grid, which keeps its mean.
    below, fraction = np.divmod(claims / step, 1)
    rates = np.bincount(below.astype(int), counts * (1 - fraction), points)
    rates += np.bincount(below.astype(int) + 1, counts * fraction, points)
    chances = np.fft.irfft(np.exp(np.fft.rfft(rates) - rates.sum()), points)
    # The transform gives the total modulo the grid's length.
    first = int(lowest / step)
    return step * (first + np.arange(points)), np.roll(chances, -first).clip(0)
