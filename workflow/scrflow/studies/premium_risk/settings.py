"""The keys of a `premium_risk` study, and the slice of them that each step gets."""

from dataclasses import replace
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from scrflow.core.checksums import package_checksum
from scrflow.core.naming import fold
from scrflow.core.schema import Name, Settings, StepSettings, one_or_more
from scrflow.data.settings import DataSettings
from scrflow.models.margins.options import NetworkOptions, SarimaOptions
from scrflow.models.margins.registry import find_margin
from scrflow.models.margins.sarima.results import Order
from scrflow.models.standard_formula.calibration import NameOrFigures
from scrflow.studies.common.calibration import resolve_calibration
from scrflow.studies.common.event_settings import Events
from scrflow.studies.common.growth import GrowthSetting
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.panel_study import lines_as_mapping
from scrflow.studies.common.segment_study import LineSegment, SegmentStudy
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.premium_risk.methods import STAGED_METHODS, TRANSFORMS
from scrflow.studies.premium_risk.scenario_settings import Bounds, Scenarios

Method = Annotated[str, AfterValidator(lambda method: find_margin(method).name)]


def _orders(orders: list[int]) -> list[int]:
    limits = [12, 2, 12, 2, 1, 2]
    full = [*orders, 0, 0, 0] if len(orders) == 3 else orders
    if len(full) != 6 or not all(0 <= n <= most for n, most in zip(full, limits, strict=True)):
        raise ValueError(f"give [p, d, q, P, D, Q] or [p, d, q], from 0 up to {limits}")
    return full


def _shape(shape: list[int]) -> list[int]:
    if shape and (len(shape) != 3 or min(shape[0], shape[2]) < 1 or shape[1] < 0):
        raise ValueError("give [p, P, k], with p and k at least 1, or `none`")
    return shape


def _holdout(holdout: float) -> float:
    if not (0 < holdout <= 0.5 or (holdout >= 1 and holdout.is_integer())):
        raise ValueError("give a share of at most 0.5, or a whole number of periods")
    return holdout


Orders = Annotated[list[int], AfterValidator(_orders)]
NetworkShape = Annotated[
    list[int],
    BeforeValidator(lambda shape: [] if shape == "none" else shape),
    AfterValidator(_shape),
]


class LineSettings(LineSegment):
    volume: float | None = Field(default=None, gt=0)
    """Next year's premium, for every entity; by default last year's with its `growth`."""
    sarima: Orders | None = None
    """Fixed SARIMA orders `[p, d, q, P, D, Q]`. By default they are searched for."""
    constant: bool | None = None
    """Whether a model with fixed orders has a constant: a mean, or after one difference a drift. By
    default it has a mean but no drift."""
    candidates: list[Orders] = []
    """Further SARIMA orders to compare with those that the search finds."""
    network: NetworkShape | None = None
    """A fixed neural network `[lags, seasonal lags, hidden units]`, which is always used; or the
    word `none` for no network. By default it is searched for."""
    boxcox_sarima: Orders | None = None
    """Fixed orders for `hybrid_boxcox`; by default those of `sarima`."""
    boxcox_network: NetworkShape | None = None
    """A fixed network for `hybrid_boxcox`; by default that of `network`."""

    @model_validator(mode="after")
    def _check_constant(self) -> Self:
        fixed = [orders for orders in (self.sarima, self.boxcox_sarima) if orders]
        if self.constant is not None and not fixed:
            raise ValueError("`constant` needs fixed orders in `sarima`")
        if self.constant and any(orders[1] + orders[4] > 1 for orders in fixed):
            raise ValueError("a model that is differenced twice cannot have a constant")
        return self


class NetworkSettings(Settings):
    starts: int = Field(default=NetworkOptions.starts, ge=1, le=1000)
    """Networks trained from random starts and averaged."""
    max_lags: int = Field(default=NetworkOptions.max_lags, ge=1, le=12)
    """Largest number of regular lags in the search."""
    max_hidden: int = Field(default=NetworkOptions.max_hidden, ge=1, le=20)
    """Largest number of hidden units in the search."""
    seed: int = Field(default=NetworkOptions.seed, ge=0)
    """Seed of the random starts. It is separate from `seed`, so that changing `seed` refits
    nothing."""
    seeds: int = Field(default=4, ge=1, le=100)
    """How many seeds give the hybrids' range (`low` and `high`), counted from `network.seed`. 1
    gives no range, and is faster."""
    iterations: Annotated[
        tuple[Annotated[int, Field(ge=2, le=10_000)], ...],
        BeforeValidator(one_or_more),
        Field(min_length=1, max_length=20),
    ] = NetworkOptions.iterations
    """Iterations of training. With several, the search tries each network at each."""


class LossRatioSettings(StepSettings):
    expense_share: float = 0
    volumes: dict[str, float] = {}
    growth: GrowthSetting = None
    events: Events = {}
    events_unused: bool = False  # no method of the study heeds them
    unseen: float | None = None  # the hold-out of a study that does not refit
    named_lines: list[str] = []  # by the scenarios and the mix; they must exist


class FormulaSettings(StepSettings):
    """For the standard formula beside the internal models."""

    calibration: NameOrFigures | None
    non_proportional_factor: bool
    specific_parameters: bool
    segments: dict[str, str]


class PremiumRiskStudy(SegmentStudy):
    """Capital from the history of loss ratios."""

    takes_any_premium = True

    data: DataSettings
    lines: Annotated[
        dict[Name, LineSettings] | None, BeforeValidator(lines_as_mapping), Field(min_length=1)
    ] = None
    """`{name in the data: settings}`. `other_lines` says what becomes of the rest."""
    methods: Annotated[list[Method], BeforeValidator(one_or_more), Field(min_length=1)] = [
        *STAGED_METHODS
    ]
    """The internal models to run: any of the default four, or [another
    package's](extending.md#a-margin). The first of the default four that runs gives the headline;
    if none runs, the first of the others does."""
    holdout: Annotated[float, AfterValidator(_holdout)] = SarimaOptions.holdout
    """The last periods, which are held out to test the neural network. Below 1 it is their share,
    and from 1 their number."""
    refit: bool = True
    """Refit the chosen models on all periods. If false, the projection starts where training
    ends."""
    criterion: Literal["aicc", "aic", "bic"] = "aicc"
    """Chooses among the candidate SARIMA models."""
    significant_coefficients: bool = False
    """Prefer SARIMA models whose coefficients all pass a z-test at 5%."""
    independence_test: float | None = Field(default=None, gt=0, lt=1)
    """A significance level, such as 0.05. A pair of lines in the vine copula is then independent
    unless its Kendall's tau is significant. `calibrated` ignores it."""
    network: NetworkSettings = NetworkSettings()
    boxcox_ceiling: float = Field(default=SarimaOptions.ceiling, gt=1)
    """`hybrid_boxcox` caps a simulated loss ratio at this multiple of the line's largest past
    one."""
    specific_parameters: bool = False
    """Add the method `standard_formula_usp`, with undertaking-specific parameters by the premium
    method of Annex XVII."""
    expense_share: float = Field(default=0.7, ge=0, le=1)
    """The share of expenses that is added to the losses."""
    growth: GrowthSetting = None
    """The growth of premium into next year: a rate such as 0.05, or `trend`; for all lines or by
    line. A line's `volume` overrides it. By default premium stays as last year."""
    events: Events = {}
    """Unusual periods, such as a storm, a merger or a data fault, each under a name. Only
    `calibrated` uses them."""
    shock: float = Field(default=0.05, gt=-1, le=10)
    """The scenario `shock` multiplies all loss ratios by one plus this."""
    scenarios: Scenarios = {}
    """`{name: what changes}`, simulated on the same draws without a refit."""
    mix: dict[Name, Bounds] | None = None
    """`{line: [lowest share, highest share]}` of the premium. The scenario `best_mix` has the
    shares that need least capital by the first method; a line without bounds keeps its share."""

    @property
    def other_methods(self) -> list[str]:
        return [method for method in dict.fromkeys(self.methods) if method not in STAGED_METHODS]

    @property
    def chosen_methods(self) -> list[str]:
        return [method for method in STAGED_METHODS if method in self.methods] + self.other_methods

    @property
    def margin_checksums(self) -> dict[str, str]:
        return {method: package_checksum(find_margin(method)) for method in self.other_methods}

    @property
    def transforms(self) -> list[str]:
        """The scales that SARIMA models are fitted on."""
        return list(dict.fromkeys(t for method, t in TRANSFORMS.items() if method in self.methods))

    @property
    def has_bridge(self) -> bool:
        return "sarima" in self.methods and "calibrated" in self.methods

    @property
    def unseen(self) -> float | None:
        """The hold-out, if the projected models have not seen it."""
        return None if self.refit else self.holdout

    def for_loss_ratios(self) -> LossRatioSettings:
        named = {line for scenario in self.scenarios.values() for line in scenario.named_lines()}
        lines = sorted(named | set(self.mix or ()))
        unused = bool(self.events) and "calibrated" not in self.methods
        return LossRatioSettings.of(
            self, volumes=self.stated_volumes(), named_lines=lines, events_unused=unused
        )

    @property
    def formula(self) -> FormulaSettings:
        calibration = resolve_calibration(self.calibration)
        return FormulaSettings.of(self, calibration=calibration, segments=self.stated_segments())

    def stated_volumes(self) -> dict[str, float]:
        return {name: line.volume for name, line in (self.lines or {}).items() if line.volume}

    def vine_segments(self, method: str) -> dict[str, str]:
        """Only the calibrated vine leans on the regulator's correlations."""
        return self.stated_segments() if method == "calibrated" else {}

    def independence_test_of(self, method: str) -> float | None:
        return None if method == "calibrated" else self.independence_test

    def mix_of(self, method: str) -> dict[str, Bounds] | None:
        return self.mix if method == self.chosen_methods[0] else None

    def _line(self, name: str) -> LineSettings:
        lines = self.lines or {}
        alike = (settings for given, settings in lines.items() if fold(given) == fold(name))
        return lines.get(name) or next(alike, LineSettings())

    def sarima_options(self, name: str, transform: str) -> SarimaOptions:
        line, ceiling = self._line(name), SarimaOptions.ceiling
        orders = line.sarima
        if transform == "boxcox":
            orders, ceiling = line.boxcox_sarima or line.sarima, self.boxcox_ceiling
        fixed = _order(orders, line.constant) if orders else None
        named = [_order(candidate, None) for candidate in line.candidates]
        return SarimaOptions(
            holdout=self.holdout,
            refit=self.refit,
            criterion=self.criterion,
            transform=transform,
            ceiling=ceiling,
            fixed=fixed,
            named=named,
            significant_coefficients=self.significant_coefficients,
        )

    def network_options(self, name: str, transform: str) -> NetworkOptions:
        line = self._line(name)
        shape = line.network
        if transform == "boxcox" and line.boxcox_network is not None:
            shape = line.boxcox_network
        return NetworkOptions(**dict(self.network), fixed=shape or None, enabled=shape != [])

    def backtest_options(self, name: str) -> dict[str, tuple[SarimaOptions, NetworkOptions]]:
        return {
            transform: (
                self.sarima_options(name, transform),
                replace(self.network_options(name, transform), seeds=1),  # it gives no range
            )
            for transform in self.transforms
        }


def _order(orders: list[int], constant: bool | None) -> Order:
    """By default only a model without differences has a constant."""
    p, d, q, seasonal_p, seasonal_d, seasonal_q = orders
    if constant is None:
        constant = d + seasonal_d == 0
    return Order(p, d, q, seasonal_p, seasonal_d, seasonal_q, constant)


class PremiumRiskReportSettings(ReportSettings):
    expense_share: float
    shock: float
    refit: bool


KIND = Kind(
    PremiumRiskStudy,
    tables=(
        "capital allocation bridge ruin volumes backtest backtest_forecasts calibrated "
        "forecasts panel loss_ratios descriptives sarima sarima_coefficients sarima_candidates "
        "stationarity correlograms networks residuals vine kendall loss_distribution "
        "sensitivity backtest_total"
    ).split(),
    report_settings=PremiumRiskReportSettings,
    own_steps=("loss_ratios", "capital", "models"),
)
