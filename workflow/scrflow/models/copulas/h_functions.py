"""The h-function h(v | u) = ∂C(u, v)/∂u of each parametric family, and its inverse in v.

pyvinecopulib inverts Frank's and the BB families by bisection, a point at a time. These take whole
arrays, and use closed forms or a few Halley steps. All are exchangeable and unrotated, and their
levels must lie strictly between 0 and 1.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import ndtr, ndtri, stdtr, stdtrit

# Halley's method cubes the error, so after a step of this relative size about 1e-10 is left.
LAST_STEP = 3e-4
# No parameters within pyvinecopulib's bounds were seen to need half as many.
MOST_STEPS = 20
# A table of the t distribution reaches the log-odds of 1e-11, and is good to about 1e-10.
TABLE_REACH, TABLE_CELLS = 25.4, 2048


class Family(Protocol):
    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray: ...

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray: ...


class Gaussian:
    def __init__(self, rho: float) -> None:
        self.rho, self.spread = rho, np.sqrt(1 - rho**2)

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        return ndtr((ndtri(v) - self.rho * ndtri(u)) / self.spread)

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        return ndtr(self.rho * ndtri(u) + self.spread * ndtri(level))


class Student:
    def __init__(self, rho: float, df: float) -> None:
        self.rho, self.df = rho, df
        self.margin, self.conditional = _TabulatedT(df), _TabulatedT(df + 1)

    def _spread(self, x: np.ndarray) -> np.ndarray:
        return np.sqrt((self.df + x**2) * ((1 - self.rho**2) / (self.df + 1)))

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        x = self.margin.quantile(u)
        return self.conditional.level((self.margin.quantile(v) - self.rho * x) / self._spread(x))

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        x = self.margin.quantile(u)
        return self.margin.level(self.rho * x + self._spread(x) * self.conditional.quantile(level))


class _TabulatedT:
    """Student's t from tables between asinh(x) and the level's log-odds, a nearly straight line."""

    def __init__(self, df: float) -> None:
        def of_odds(odds: np.ndarray) -> np.ndarray:
            return np.arcsinh(-stdtrit(df, 1 / (1 + np.exp(odds))))

        def to_odds(asinh: np.ndarray) -> np.ndarray:
            return np.log(1 / stdtr(df, -np.sinh(asinh)) - 1)

        self.of_odds = _odd_spline(of_odds, TABLE_REACH)
        self.to_odds = _odd_spline(to_odds, float(of_odds(np.array(TABLE_REACH))))

    def quantile(self, level: np.ndarray) -> np.ndarray:
        return np.sinh(self.of_odds(np.log(level / (1 - level))))

    def level(self, x: np.ndarray) -> np.ndarray:
        return 1 / (1 + np.exp(-self.to_odds(np.arcsinh(x))))


def _odd_spline(
    function: Callable[[np.ndarray], np.ndarray], end: float
) -> Callable[[np.ndarray], np.ndarray]:
    """Of an odd function, constant beyond ±`end`. Equal cells spare scipy's search for the cell."""
    knots = np.arange(TABLE_CELLS + 1)
    cubic, square, linear, constant = CubicSpline(knots, function(knots * end / TABLE_CELLS)).c

    def spline(x: np.ndarray) -> np.ndarray:
        position = np.minimum(np.abs(x) * (TABLE_CELLS / end), TABLE_CELLS - 1)
        cell = position.astype(np.intp)
        t = position - cell
        value = ((cubic[cell] * t + square[cell]) * t + linear[cell]) * t + constant[cell]
        return np.copysign(value, x)

    return spline


class Clayton:
    def __init__(self, theta: float) -> None:
        self.theta = theta

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        ratio = np.expm1(-self.theta * np.log(v)) * u**self.theta
        return np.exp(-(1 + 1 / self.theta) * np.log1p(ratio))

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        ratio = np.expm1(-self.theta / (1 + self.theta) * np.log(level))
        return np.exp(np.log1p(ratio / u**self.theta) / -self.theta)


class Frank:
    """For θ > 0, where these forms subtract nothing."""

    def __init__(self, theta: float) -> None:
        self.theta = theta

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        below, above = np.expm1(-self.theta * v), np.expm1(-self.theta * (1 - v))
        return below / (below + np.exp(self.theta * (u - v)) * above)

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        divisor = level * np.exp(-self.theta) + (1 - level) * np.exp(-self.theta * u)
        return np.log1p(level * -np.expm1(-self.theta) / divisor) / self.theta


class Archimedean:
    """The families without a closed inverse, which share one equation.

    Each has a falling `scale` on which u is x, v is y, and C(u, v) is x + gap. Then

        −log h(v | u) = a·log(1 + gap/x) + b·gap + c·log((1 − exp(−x − gap)) / (1 − exp(−x))).

    That rises and is convex in d = log(1 + gap/x), where Halley's method solves it in a few steps.
    """

    a, b, c = 0.0, 1.0, 0.0

    def scale(self, u: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        """The v that gives this gap."""
        raise NotImplementedError

    def h(self, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        x = self.scale(u)
        gap = self.gap(x, self.scale(v))
        exponent = self.b * gap
        if self.a:
            exponent += self.a * np.log1p(gap / x)
        if self.c:
            exponent += self.c * np.log1p(-np.expm1(-gap) / np.expm1(x))
        return np.exp(-exponent)

    def inverse(self, level: np.ndarray, u: np.ndarray) -> np.ndarray:
        a, b, c = self.a, self.b, self.c
        x, target = self.scale(u), -np.log(level)
        grown = np.expm1(x) if c else 1.0
        # Two upper bounds: from the tangent at 0, and from the term in b alone.
        d = np.minimum(target / (a + x * (b + c / grown)), np.log1p(target / (b * x)))
        for _ in range(MOST_STEPS):
            gap = x * np.expm1(d)
            whole = x + gap
            excess, curvature = a * d + b * gap - target, b * whole
            slope = a + curvature
            if c:
                fallen = -np.expm1(-gap)
                share = whole * (1 - fallen) / (grown + fallen)  # whole / (exp(whole) − 1)
                excess += c * np.log1p(fallen / grown)
                slope += c * share
                curvature += c * share * (1 - whole - share)
            newton = excess / slope
            step = newton / (1 - 0.5 * newton * curvature / slope)
            d -= step
            if np.abs(step / d).max(initial=0) < LAST_STEP:
                return self.partner(x, x * np.expm1(d))
        raise ArithmeticError(f"The h-function of {type(self).__name__} could not be inverted.")


def _power_gap(x: np.ndarray, y: np.ndarray, power: float) -> np.ndarray:
    """(x^power + y^power)^(1/power) − x, without overflow or cancellation."""
    larger = np.maximum(x, y)
    return larger - x + larger * np.expm1(np.log1p((np.minimum(x, y) / larger) ** power) / power)


def _power_partner(x: np.ndarray, gap: np.ndarray, power: float) -> np.ndarray:
    """The y of `_power_gap`."""
    return x * np.expm1(power * np.log1p(gap / x)) ** (1 / power)


def _joe_scale(u: np.ndarray, theta: float) -> np.ndarray:
    """Joe's generator −log(1 − (1 − u)^θ), in a form that is exact at both ends."""
    return np.log1p(1 / np.expm1(-theta * np.log1p(-u)))


def _joe_level(x: np.ndarray, theta: float) -> np.ndarray:
    # An x too small to invert gives the level 1, which is right.
    with np.errstate(over="ignore", divide="ignore"):
        return -np.expm1(np.log1p(1 / np.expm1(x)) / -theta)


class Gumbel(Archimedean):
    def __init__(self, theta: float) -> None:
        self.theta, self.a = theta, theta - 1

    def scale(self, u: np.ndarray) -> np.ndarray:
        return -np.log(u)

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return _power_gap(x, y, self.theta)

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        return np.exp(-_power_partner(x, gap, self.theta))


class BB1(Archimedean):
    def __init__(self, theta: float, delta: float) -> None:
        self.theta, self.delta, self.b, self.c = theta, delta, delta + 1 / theta, delta - 1

    def scale(self, u: np.ndarray) -> np.ndarray:
        return -self.theta * np.log(u)

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.log1p(_power_gap(np.expm1(x), np.expm1(y), self.delta) * np.exp(-x))

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        grown = _power_partner(np.expm1(x), np.exp(x) * np.expm1(gap), self.delta)
        return np.exp(np.log1p(grown) / -self.theta)


class BB6(Archimedean):
    def __init__(self, theta: float, delta: float) -> None:
        self.theta, self.delta, self.a, self.c = theta, delta, delta - 1, 1 - 1 / theta

    def scale(self, u: np.ndarray) -> np.ndarray:
        return _joe_scale(u, self.theta)

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return _power_gap(x, y, self.delta)

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        return _joe_level(_power_partner(x, gap, self.delta), self.theta)


class BB7(Archimedean):
    def __init__(self, theta: float, delta: float) -> None:
        self.theta, self.delta, self.b, self.c = theta, delta, 1 + delta, 1 - 1 / theta

    def scale(self, u: np.ndarray) -> np.ndarray:
        return _joe_scale(u, self.theta)

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return np.log1p(np.expm1(self.delta * y) * np.exp(-self.delta * x)) / self.delta

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        y = np.log1p(np.expm1(self.delta * gap) * np.exp(self.delta * x)) / self.delta
        return _joe_level(y, self.theta)


class BB8(Archimedean):
    """With δ = 1 it is Joe's copula."""

    def __init__(self, theta: float, delta: float = 1.0) -> None:
        self.theta, self.delta, self.c = theta, delta, 1 - 1 / theta
        self.scale_of_one = -np.log1p(-((1 - delta) ** theta))

    def scale(self, u: np.ndarray) -> np.ndarray:
        return _joe_scale(self.delta * u, self.theta)

    def gap(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return y - self.scale_of_one

    def partner(self, x: np.ndarray, gap: np.ndarray) -> np.ndarray:
        return _joe_level(gap + self.scale_of_one, self.theta) / self.delta


# By pyvinecopulib's names, and with its order of parameters.
FAMILIES: dict[str, Callable[..., Family]] = {
    "gaussian": Gaussian,
    "student": Student,
    "clayton": Clayton,
    "frank": Frank,
    "gumbel": Gumbel,
    "joe": BB8,
    "bb1": BB1,
    "bb6": BB6,
    "bb7": BB7,
    "bb8": BB8,
}
