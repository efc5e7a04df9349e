"""The rows about fitted distributions and copulas that several kinds of study write."""

import math
from collections.abc import Iterator, Mapping, Sequence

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
from scrflow.models.margins.distributions.fitting import Fit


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
    entity: str
    family: str
    fit: CopulaFit | None
    chosen: bool
    remark: str | None


FIT_ROW_TYPES = (DistributionRow, GoodnessOfFitRow, CopulaRow)


def distribution_fit_rows(
    entity: str, variable: str, values: np.ndarray, fits: Sequence[Fit], chosen: Distribution
) -> Iterator[DistributionRow | GoodnessOfFitRow]:
    ordered = np.sort(values)
    for fit in fits:
        distribution = fit.distribution
        keys = entity, variable, distribution.family
        first, second = distribution.parameters
        test = kolmogorov_smirnov(ordered, distribution)
        mean = distribution.mean if math.isfinite(distribution.mean) else None
        used = distribution.family == chosen.family
        yield DistributionRow(*keys, first, second, fit.loglik, fit.aic, fit.bic, *test, mean, used)
        for point in fit_points(ordered, distribution):
            yield GoodnessOfFitRow(*keys, point)


def copula_rows(entity: str, fits: Mapping[str, CopulaFit], chosen: Copula) -> Iterator[CopulaRow]:
    for family in FAMILIES:
        remark = None if family in fits else "not fitted: the dependence is not positive"
        yield CopulaRow(entity, family, fits.get(family), family == chosen.family, remark)


def parameter_rows(
    entity: str, variable: str, model: Distribution | Copula
) -> Iterator[ParameterRow]:
    """A copula without parameters still gets a row, which names its family."""
    parameters = model.named_parameters()
    if not parameters:
        yield ParameterRow(entity, variable, model.family, "", None)
    for name, value in parameters.items():
        yield ParameterRow(entity, variable, model.family, name, value)
