"""The rows about fitted distributions and copulas that several kinds of study write."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.tables import Row
from scrflow.models.copulas.named import FAMILIES, Copula, CopulaFit
from scrflow.models.margins.distributions.diagnostics import (
    Description,
    FitPoint,
    fit_points,
    kolmogorov_smirnov,
)
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import empirical, fit_distribution


class DescriptiveRow(Row, table="descriptives"):
    entity: str
    variable: str
    description: Description


class FamilyRow(Row):
    entity: str
    variable: str
    family: str


class DistributionRow(FamilyRow, table="distributions"):
    """`first` and `second` are the parameters. An infinite `mean` is left empty."""

    first: float
    second: float
    loglik: float
    aic: float
    bic: float
    ks_statistic: float
    ks_p: float
    mean: float | None
    chosen: bool


class GoodnessOfFitRow(FamilyRow, table="goodness_of_fit"):
    point: FitPoint


class ParameterRow(FamilyRow, table="parameters"):
    parameter: str
    value: float | None


class CopulaRow(Row, table="copulas"):
    """The chosen row has the parameter and tau that are simulated. All criteria are those of the
    `likelihood_parameter`, so that the families compare."""

    entity: str
    family: str
    fit: CopulaFit | None
    chosen: bool
    remark: str | None
    likelihood_parameter: float | None


FIT_ROWS = (DistributionRow, GoodnessOfFitRow, CopulaRow)


def choose_margin(
    entity: str,
    variable: str,
    values: np.ndarray,
    families: Sequence[str],
    wanted: str,
    rows: list[Row],
) -> Distribution:
    """Fit each family, add the rows that compare them, and return the distribution `wanted`.

    That is a family, `empirical`, or `best`: the lowest AIC among those with a finite mean.
    """
    fits = [fit_distribution(values, family) for family in families]
    if wanted == "empirical":
        chosen = empirical(values)
    elif wanted == "best":
        with_mean = [fit for fit in fits if fit.distribution.finite_moments > 1]
        chosen = min(with_mean, key=lambda fit: fit.aic).distribution
    else:
        chosen = fits[families.index(wanted)].distribution
    ordered = np.sort(values)
    for fit in fits:
        distribution = fit.distribution
        keys = entity, variable, distribution.family
        first, second = distribution.parameters
        criteria = fit.loglik, fit.aic, fit.bic
        test = kolmogorov_smirnov(ordered, distribution)
        mean = distribution.mean if math.isfinite(distribution.mean) else None
        used = distribution.family == chosen.family
        rows.append(DistributionRow(*keys, first, second, *criteria, *test, mean, used))
        rows += [GoodnessOfFitRow(*keys, point) for point in fit_points(ordered, distribution)]
    return chosen


def copula_rows(entity: str, fits: Mapping[str, CopulaFit], chosen: Copula) -> Iterator[CopulaRow]:
    for family in FAMILIES:
        fit, is_chosen = fits.get(family), family == chosen.family
        remark = None if fit else "not fitted: the dependence is not positive"
        by_likelihood = fit.parameter if fit else None
        if fit and is_chosen and chosen.parameters[0] != fit.parameter:
            fit = replace(fit, parameter=chosen.parameters[0], tau=chosen.as_pair().tau)
            remark = "used, with its parameter from Kendall's tau"
        yield CopulaRow(entity, family, fit, is_chosen, remark, by_likelihood)


def parameter_rows(
    entity: str, variable: str, model: Distribution | Copula
) -> Iterator[ParameterRow]:
    """A copula without parameters still gets a row, which names its family."""
    parameters = model.named_parameters()
    if not parameters:
        yield ParameterRow(entity, variable, model.family, "", None)
    for name, value in parameters.items():
        yield ParameterRow(entity, variable, model.family, name, value)
