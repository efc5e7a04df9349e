"""How Hasgül's models are chosen. The defaults are those of a study."""

from dataclasses import dataclass, field

from scrflow.models.margins.sarima.results import Order


@dataclass(frozen=True)
class SarimaOptions:
    holdout: float = 0.1  # Hasgül holds out 4 of 44 quarters
    refit: bool = True
    criterion: str = "aicc"  # as in R's auto.arima
    transform: str = "none"
    # Times the largest ratio. Assumed: with λ < 0 the back-transform has no bound of its own.
    ceiling: float = 3
    fixed: Order | None = None
    named: list[Order] = field(default_factory=list)
    significant_coefficients: bool = False


@dataclass(frozen=True)
class NetworkOptions:
    starts: int = 20  # as in R's nnetar
    max_lags: int = 2
    max_hidden: int = 6
    seed: int = 1
    fixed: list[int] | None = None  # [p, P, k], kept whatever Hasgül's rule says
    enabled: bool = True
    iterations: tuple[int, ...] = (100,)  # as in R's nnet
    seeds: int = 1  # the search is repeated for so many, which shows how far chance decides it
