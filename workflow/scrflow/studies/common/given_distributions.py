"""Distributions and copulas that a study states by their parameters."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scrflow.core.schema import Settings

Family = Literal["gamma", "lognormal", "normal", "weibull", "loglogistic", "pareto"]
CopulaFamily = Literal["gaussian", "t", "frank", "gumbel", "clayton", "independent"]


class GivenDistribution(Settings):
    family: Family
    """The family of a distribution."""
    parameters: list[float] = Field(min_length=2, max_length=2)
    """As in R. `gamma`: shape and rate. `lognormal`: meanlog and sdlog. `normal`: mean and sd. The
    others: shape and scale."""

    @model_validator(mode="after")
    def _check_parameters(self) -> Self:
        first, second = self.parameters
        first_is_location = self.family in ("lognormal", "normal")
        positive = second > 0 and (first_is_location or first > 0)
        # No amount is as large as e to the 50th, so such a figure is not a logarithm.
        not_logarithms = self.family == "lognormal" and max(abs(first), second) > 50
        if not positive or not_logarithms:
            raise ValueError(
                f"these are not parameters of a {self.family} distribution; those of the "
                "lognormal are on the log scale, and shapes, scales and deviations are positive"
            )
        return self


class GivenCopula(Settings):
    family: CopulaFamily
    """The family of a copula."""
    parameter: float | None = None
    """The copula's parameter, ρ or θ."""
    tau: float | None = Field(default=None, gt=-1, lt=1)
    """Kendall's tau, instead of the parameter."""
    df: float | None = None
    """The t copula's degrees of freedom."""

    @model_validator(mode="after")
    def _check_parameters(self) -> Self:
        stated = [value for value in (self.parameter, self.tau) if value is not None]
        needed = 0 if self.family == "independent" else 1
        if len(stated) != needed or (self.df is not None) != (self.family == "t"):
            raise ValueError(
                "give one of `parameter` and `tau` unless it is independent, and `df` for "
                "the t alone"
            )
        return self
