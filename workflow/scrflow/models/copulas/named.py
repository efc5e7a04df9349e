"""Named copulas of two variables, the empirical copula, and a vine for more."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pyvinecopulib as pv
from scipy import stats

from scrflow.core.errors import ScrflowError
from scrflow.models.copulas.histories import completed
from scrflow.models.copulas.ranks import distinct_ranks, pseudo_observations
from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.rosenblatt import second_given_first
from scrflow.models.copulas.vine import sampler

FAMILIES = ("gaussian", "t", "frank", "gumbel", "clayton")
ONLY_POSITIVE = ("gumbel", "clayton")


@dataclass(frozen=True)
class Copula:
    """`family` is one of FAMILIES, or `independent`, `empirical` (with `ranks`) or `vine`."""

    family: str
    parameters: list[float] = field(default_factory=list)
    ranks: list[list[int]] = field(default_factory=list)
    vine: Vine | None = None

    def named_parameters(self) -> dict[str, float]:
        return dict(zip(("parameter", "df"), self.parameters, strict=False))

    def as_pair(self) -> pv.Bicop:
        """For one of FAMILIES."""
        return _pair(self.family, self.parameters)

    def dependent(self, uniforms: np.ndarray) -> np.ndarray:
        """Independent uniforms (draw, variable) to dependent ones."""
        if self.family == "independent":
            return uniforms
        if self.vine:
            return sampler(self.vine)(uniforms)
        if self.ranks:
            # The checkerboard: the first uniform chooses an observation, then a point in its cell.
            row, within = np.divmod(uniforms[:, 0] * len(self.ranks), 1)
            cells = np.array(self.ranks)[row.astype(int)]
            return (cells + np.column_stack([within, uniforms[:, 1:]])) / len(self.ranks)
        second = second_given_first(self.as_pair(), uniforms)
        return np.column_stack([uniforms[:, 0], second])


@dataclass(frozen=True)
class CopulaFit:
    """A family's maximum-likelihood fit, with Akaike's, Schwarz's and Hannan-Quinn's criteria."""

    parameter: float
    df: float | None
    tau: float
    loglik: float
    aic: float
    sic: float
    hqic: float


def _family(name: str) -> pv.families.BicopFamily:
    return getattr(pv.families, "student" if name == "t" else name)


def _pair(family: str, parameters: Sequence[float]) -> pv.Bicop:
    return pv.Bicop(family=_family(family), parameters=np.array(parameters, dtype=float)[:, None])


def given_copula(
    family: str, parameter: float | None, tau: float | None, df: float | None, place: str
) -> Copula:
    """A copula from its parameter, or else from Kendall's tau: for Clayton θ = 2τ/(1 − τ).

    `place` begins the message of an error.
    """
    if family == "independent":
        return Copula(family)
    if parameter is None:
        if family in ONLY_POSITIVE and (tau or 0) <= 0:
            raise ScrflowError(
                f"{place}: Kendall's tau is {tau:.3f}, and the {family} copula has only positive "
                "dependence. Choose gaussian, t or frank."
            )
        inverted = pv.Bicop(family=_family("gaussian" if family == "t" else family))
        parameter = float(inverted.tau_to_parameters(tau or 0.0)[0, 0])
    parameters = [parameter, df or 0.0] if family == "t" else [parameter]
    try:
        _pair(family, parameters)
    except RuntimeError as error:
        bounds = pv.Bicop(family=_family(family))
        lowest = bounds.parameters_lower_bounds.ravel()
        highest = bounds.parameters_upper_bounds.ravel()
        raise ScrflowError(
            f"{place}: the {family} copula cannot have the parameters {parameters}. Keep them "
            f"between {lowest.round(3).tolist()} and {highest.round(3).tolist()}."
        ) from error
    return Copula(family, parameters)


def empirical_copula(values: np.ndarray) -> Copula:
    """Of `values` (observation, variable), which are NaN before a variable's start."""
    if np.isnan(values).any():
        values = completed(pseudo_observations(values))
    ranks = distinct_ranks(values).astype(int) - 1
    return Copula("empirical", ranks=ranks[np.argsort(ranks[:, 0])].tolist())


def compare_copulas(values: np.ndarray) -> dict[str, CopulaFit]:
    """Each of FAMILIES, fitted to the ranks of `values` (observation, 2).

    Those in ONLY_POSITIVE are left out unless Kendall's tau is positive.
    """
    ranks = pseudo_observations(values)
    positive = stats.kendalltau(*ranks.T).statistic > 0
    families = [family for family in FAMILIES if positive or family not in ONLY_POSITIVE]
    return {family: fit_copula(ranks, family) for family in families}


def fit_copula(ranks: np.ndarray, family: str) -> CopulaFit:
    """By maximum likelihood, on pseudo-observations (observation, 2)."""
    pair = pv.Bicop(family=_family(family))
    pair.fit(ranks, pv.FitControlsBicop(parametric_method="mle", num_threads=1))
    parameters, loglik = pair.parameters.ravel().tolist(), pair.loglik(ranks)
    penalties = 2, math.log(len(ranks)), 2 * math.log(math.log(len(ranks)))
    aic, sic, hqic = (penalty * len(parameters) - 2 * loglik for penalty in penalties)
    df = parameters[1] if family == "t" else None
    return CopulaFit(parameters[0], df, pair.tau, loglik, aic, sic, hqic)


def ranked_copulas(fits: Mapping[str, CopulaFit], criterion: str) -> list[Copula]:
    """The fitted copulas, best first by `aic`, `sic` or `hqic`."""
    return [
        Copula(family, [fit.parameter] if fit.df is None else [fit.parameter, fit.df])
        for family, fit in sorted(fits.items(), key=lambda item: getattr(item[1], criterion))
    ]


ASSOCIATIONS: dict[str, Callable[[np.ndarray, np.ndarray], float]] = {
    "pearson": lambda x, y: float(stats.pearsonr(x, y).statistic),
    "spearman": lambda x, y: float(stats.spearmanr(x, y).statistic),
    "kendall": lambda x, y: float(stats.kendalltau(x, y).statistic),
}
