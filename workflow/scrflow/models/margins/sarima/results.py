"""What the time-series fits return and the pipeline stores. No fitting library is needed here."""

from dataclasses import dataclass, field, replace

import numpy as np

from scrflow.core.notices import Notice
from scrflow.core.phrases import phrase
from scrflow.models.margins.sarima.boxcox import BoxCox
from scrflow.models.margins.series import Series

SIGNIFICANCE = 0.05


@dataclass(frozen=True, order=True)
class Order:
    """SARIMA(p,d,q)(P,D,Q). The constant is the mean, or the drift after one difference."""

    p: int
    d: int
    q: int
    P: int = 0
    D: int = 0
    Q: int = 0
    constant: bool = False

    @property
    def coefficients(self) -> int:
        return self.p + self.q + self.P + self.Q + self.constant

    @property
    def name(self) -> str:
        seasonal = f"({self.P},{self.D},{self.Q})" if self.P or self.D or self.Q else ""
        orders = f"({self.p},{self.d},{self.q}){seasonal}"
        if not self.constant:
            return orders
        if self.d + self.D:
            return phrase("{orders} with drift", orders=orders)
        return phrase("{orders} with mean", orders=orders)

    def __str__(self) -> str:
        return str(self.name)


@dataclass(frozen=True)
class Coefficient:
    name: str
    estimate: float
    std_error: float | None
    z: float | None
    p_value: float | None


@dataclass(frozen=True)
class SarimaFit:
    """A fit to the first `periods` values of a series, on the scale that was modelled."""

    order: Order
    periods: int
    coefficients: list[Coefficient]
    variance: float
    loglik: float
    aic: float
    aicc: float
    bic: float
    smallest_root: float | None
    residuals: list[float]  # without the d + s·D start-up values
    forecast: list[float]
    persistence: list[list[float]]  # [period ahead][period of a shock]: that shock's effect


@dataclass(frozen=True)
class Stationarity:
    """A test that the series is too short for is None."""

    adf_statistic: float | None
    adf_p: float | None
    kpss_statistic: float | None
    kpss_p: float | None
    ocsb_statistic: float | None
    ocsb_critical: float | None


@dataclass(frozen=True)
class Diagnostics:
    ljung_box_p: float | None
    shapiro_wilk_p: float | None
    breusch_pagan_p: float | None


@dataclass(frozen=True)
class Correlogram:
    """Autocorrelations from lag 1, and the 95% band of white noise."""

    acf: list[float]
    pacf: list[float]
    band: float


@dataclass(frozen=True)
class Accuracy:
    """Hasgül's eqs. 3.26-3.29, with MAPE as a fraction of the absolute ratio."""

    mae: float
    mape: float | None
    mse: float
    rmse: float

    @classmethod
    def of(cls, actual: np.ndarray, predicted: np.ndarray) -> "Accuracy":
        errors, defined = np.abs(actual - predicted), actual != 0
        mape = float(np.mean(errors[defined] / np.abs(actual[defined]))) if defined.any() else None
        mse = float(np.mean(errors**2))
        return cls(float(errors.mean()), mape, mse, mse**0.5)

    def beats(self, other: "Accuracy") -> bool:
        by_mape = self.mape is None or other.mape is None or self.mape < other.mape
        return self.mae < other.mae and self.mse < other.mse and by_mape


@dataclass(frozen=True)
class Candidate:
    order: Order
    origin: str  # search, neighbour, simplest, named or fixed
    outcome: str  # "chosen", or why it was not
    fit: SarimaFit | None = None
    diagnostics: Diagnostics | None = None
    holdout_rmse: float | None = None


@dataclass(frozen=True)
class SarimaModel:
    """One line's analysis. `training` leaves out the held-out periods; `final` is projected."""

    series: Series
    transform: str
    boxcox: BoxCox | None
    stationarity: dict[str, Stationarity]
    correlograms: dict[str, Correlogram]
    candidates: list[Candidate]
    training: SarimaFit
    final: SarimaFit
    diagnostics: Diagnostics
    notices: list[Notice]
    # For back-tests: the chosen orders from each held-out origin, and with as many periods again
    # held out, which lets a network be chosen within the training periods.
    rolling: list[SarimaFit] = field(default_factory=list)
    inner: SarimaFit | None = None

    def as_of(self, fit: SarimaFit) -> "SarimaModel":
        """The model as it would have been with only the periods that `fit` has seen."""
        ratios, boxcox = self.series.ratios[: fit.periods], self.boxcox
        if boxcox:
            boxcox = replace(
                boxcox, ceiling=round(boxcox.ceiling / max(self.series.ratios), 9) * max(ratios)
            )
        series = replace(self.series, ratios=ratios)
        return replace(self, series=series, boxcox=boxcox, training=self.inner or fit, final=fit)

    @property
    def modelled(self) -> np.ndarray:
        ratios = np.array(self.series.ratios)
        return self.boxcox.apply(ratios) if self.boxcox else ratios
