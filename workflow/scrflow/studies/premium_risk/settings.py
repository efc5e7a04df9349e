"""The keys of a `premium_risk` study, and the slice of them that each step gets."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from scrflow.core.naming import fold
from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.data.settings import DataSettings
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.panel_study import lines_as_mapping
from scrflow.studies.common.segment_study import LineSegment, SegmentStudy
from scrflow.studies.common.study import ReportSettings, Slice
from scrflow.studies.premium_risk.methods import METHODS, TRANSFORMS
from scrflow.studies.premium_risk.scenario_settings import Bounds, Scenarios

Method = Literal["calibrated", "sarima", "hybrid", "hybrid_boxcox"]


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
    """Next year's premium, for every entity; by default that earned in the last twelve months."""
    sarima: Orders | None = None
    """Fixed orders `[p, d, q, P, D, Q]` instead of the search."""
    constant: bool | None = None
    """Whether fixed orders have a mean or, after one difference, a drift; by default a mean
    only."""
    candidates: list[Orders] = []
    """Further orders to compare with those of the search."""
    network: NetworkShape | None = None
    """A fixed network `[p, P, k]` that is always kept, or `none`, instead of the search."""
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
    starts: int = Field(default=20, ge=1, le=1000)
    """Networks trained from random starts and averaged."""
    max_lags: int = Field(default=2, ge=1, le=12)
    """Largest number of regular lags in the search."""
    max_hidden: int = Field(default=6, ge=1, le=20)
    """Largest number of hidden units in the search."""
    seed: int = Field(default=1, ge=0)
    """Seed of the random starts. It is apart from the simulation's, so that one refits nothing."""


class Modelling(Settings):
    """How margins are fitted. `forecast_loss_ratios` uses these defaults."""

    holdout: Annotated[float, AfterValidator(_holdout)] = 0.1
    """The last periods that judge the network: their share, or from 1 upwards their number."""
    refit: bool = True
    """Refit the chosen models on all periods. If false, the projection starts where training
    ends."""
    criterion: Literal["aicc", "aic", "bic"] = "aicc"
    """Chooses among the candidate SARIMA models."""
    network: NetworkSettings = NetworkSettings()
    boxcox_ceiling: float = Field(default=3, gt=1)
    """Back-transformed ratios are capped at this multiple of the line's largest one."""

    def for_sarima(self, transform: str) -> Slice:
        settings = self.model_dump(include={"holdout", "refit", "criterion"}) | {
            "transform": transform
        }
        return settings | ({"ceiling": self.boxcox_ceiling} if transform == "boxcox" else {})


class PremiumRiskStudy(Modelling, SegmentStudy):
    """Capital from the history of loss ratios."""

    data: DataSettings
    lines: Annotated[
        dict[Name, LineSettings] | None, BeforeValidator(lines_as_mapping), Field(min_length=1)
    ] = None
    """`{name in the data: settings}`. If given, only these lines are modelled."""
    methods: Annotated[list[Method], BeforeValidator(one_or_more), Field(min_length=1)] = [
        "calibrated",
        "sarima",
        "hybrid",
        "hybrid_boxcox",
    ]
    """The internal models that run."""
    specific_parameters: bool = False
    """Add the method `standard_formula_usp`: deviations by Annex XVII's premium method."""
    expense_share: float = Field(default=0.7, ge=0, le=1)
    """The share of expenses that is added to the losses."""
    shock: float = Field(default=0.05, gt=-1, le=10)
    """The scenario `shock` multiplies all loss ratios by one plus this."""
    scenarios: Scenarios = {}
    """`{name: what changes}`, simulated on the same draws without a refit."""
    mix: dict[Name, Bounds] | None = None
    """`{line: [lowest share, highest share]}` of the premium. The scenario `best_mix` has the
    shares that need least capital by the first method; a line without bounds keeps its share."""

    @property
    def chosen_methods(self) -> list[str]:
        return [method for method in METHODS if method in self.methods]

    def stated_volumes(self) -> dict[str, float]:
        return {name: line.volume for name, line in (self.lines or {}).items() if line.volume}

    def _line(self, name: str) -> LineSettings:
        lines = self.lines or {}
        alike = (settings for given, settings in lines.items() if fold(given) == fold(name))
        return lines.get(name) or next(alike, LineSettings())

    def for_calibrated(self) -> Slice:
        return {"unseen": None if self.refit else self.holdout}

    def for_loss_ratios(self) -> Slice:
        named = {line for scenario in self.scenarios.values() for line in scenario.named_lines()}
        return self.for_calibrated() | {
            "expense_share": self.expense_share,
            "volumes": self.stated_volumes(),
            "named_lines": sorted(named | set(self.mix or ())),
        }

    def for_line_sarima(self, name: str, transform: str) -> Slice:
        line = self._line(name)
        fixed = (line.boxcox_sarima if transform == "boxcox" else None) or line.sarima
        return self.for_sarima(transform) | {
            "fixed": _with_constant(fixed, line.constant) if fixed else None,
            "named": [_with_constant(orders, None) for orders in line.candidates],
        }

    def for_line_network(self, name: str, transform: str) -> Slice:
        line = self._line(name)
        own = line.boxcox_network if transform == "boxcox" else None
        shape = line.network if own is None else own
        return self.network.model_dump() | {"fixed": shape or None, "enabled": shape != []}

    def for_line_backtest(self, name: str) -> Slice:
        methods = [method for method in self.chosen_methods if method in TRANSFORMS]
        transforms = {
            transform: {
                "sarima": self.for_line_sarima(name, transform),
                "network": self.for_line_network(name, transform),
            }
            for transform in dict.fromkeys(TRANSFORMS[method] for method in methods)
        }
        return {"methods": methods, "transforms": transforms}

    def for_method_vine(self, method: str) -> Slice:
        return {
            "method": method,
            "segments": {} if method in TRANSFORMS else self.stated_segments(),
        }

    def for_method_simulation(self, method: str) -> Slice:
        settings = self.model_dump(include={"seed", "draws", "shock", "scenarios"})
        return settings | {
            "method": method,
            "mix": self.mix if method == self.chosen_methods[0] else None,
        }

    def for_bridge(self) -> Slice:
        return {"seed": self.seed, "draws": max(self.draws // 2, 1000)}

    def for_capital(self) -> Slice:
        own = {"specific_parameters": self.specific_parameters, "segments": self.stated_segments()}
        return self.for_formula() | own


def _with_constant(orders: list[int], constant: bool | None) -> list[Any]:
    return [*orders, orders[1] + orders[4] == 0 if constant is None else constant]


class PremiumRiskReportSettings(ReportSettings):
    expense_share: float
    shock: float
    refit: bool


KIND = Kind(
    PremiumRiskStudy,
    tables=(
        "capital allocation bridge ruin volumes backtest backtest_forecasts calibrated "
        "forecasts panel loss_ratios descriptives sarima sarima_coefficients sarima_candidates "
        "stationarity correlograms networks residuals vine kendall loss_distribution"
    ).split(),
    report_settings=PremiumRiskReportSettings,
    own_steps=("loss_ratios", "capital", "models"),
)
