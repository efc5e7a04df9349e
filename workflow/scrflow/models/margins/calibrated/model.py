"""The calibrated margin, and an entity's margins as the workflow stores them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Self

import numpy as np

from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warn_of, warning
from scrflow.core.periods import Period
from scrflow.core.storage import StoredAsFields
from scrflow.models.margins.calibrated.averaging import median
from scrflow.models.margins.calibrated.book import QUIET_YEARS, mixtures
from scrflow.models.margins.calibrated.line_fit import LineFit, fit_lines
from scrflow.models.margins.calibrated.mixture import Mixture
from scrflow.models.margins.calibrated.prior import Prior, market_prior
from scrflow.models.margins.history import MOST_PERIODS, History, history_of
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.past_forecasts import PastForecast
from scrflow.models.margins.series import MIN_PERIODS

if TYPE_CHECKING:
    import pandas as pd

# Of the log of next year's premium over the usual. Real books show little beyond it.
LARGEST_CHANGE = 1.5
# And a fall of up to this leaves their risk as it is.
ORDINARY_FALL = 0.2


@dataclass(frozen=True)
class CalibratedMargin(StoredAsFields):
    mixture: Mixture
    innovations: list[float | None]  # None where nothing was observed

    @classmethod
    def fit(cls, ratios: "pd.Series", premiums: "pd.Series", horizon: int) -> Self:
        model = fit_calibrated([history_of(ratios, premiums)], horizon)
        warn_of(notice for notice in model.notices if notice.severity == "warning")
        return cls(model.lines[0].mixture, model.lines[0].residuals)

    @property
    def residuals(self) -> np.ndarray:
        return np.array(self.innovations, dtype=float)

    @property
    def centre(self) -> np.ndarray:
        return np.mean(self.mixture.forecasts, axis=0)

    @property
    def shared_count(self) -> int:
        return self.mixture.shared_count

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        return self.mixture.paths(shocks, uniforms)


@dataclass(frozen=True)
class PosteriorSummary:
    differenced: float  # the weight of the candidate models whose level wanders
    seasonal: float  # and of those with seasons
    effective_members: float  # the number of equally weighted models that the weights amount to
    sigma: float  # the deviation of next period's loss ratio
    degrees_of_freedom: float
    skew: float


@dataclass(frozen=True)
class CalibratedLine:
    """`mixture` is for a year of the usual premium. `steps` lead to it, for the bridge."""

    line: str
    origin: Period
    mixture: Mixture
    residuals: list[float | None]
    steps: dict[str, Mixture]
    summary: PosteriorSummary
    backtest: list[PastForecast]
    usual_premium: float | None = None  # of a year; None in format version 1
    usual_growth: float = 0.0  # of its logarithm, in the last year
    losses: list[float] = field(default_factory=list)  # beside the residuals, to show their ties

    def margin(self, premium: float | None = None, step: str | None = None) -> Margin:
        """`premium` is that of the year ahead; by default the usual one."""
        mixture = self.steps[step] if step else self.mixture
        if premium is not None and self.usual_premium:
            mixture = _resized(mixture, premium / self.usual_premium, self)
        model = CalibratedMargin(mixture, self.residuals)
        size = self.usual_premium or 1.0
        return Margin(self.line, self.origin, mixture.horizon, model, self.losses, size)


@dataclass(frozen=True)
class CalibratedModel:
    entity: str
    lines: list[CalibratedLine]
    notices: list[Notice]


def size_effects(change: float, usual_growth: float, prior: Prior) -> tuple[float, float]:
    """Factors on the loss ratio's mean and deviation, for a log `change` of the premium.

    Losses follow premium with a lag, which the history already shows for growth that merely goes
    on. A shrinking book is riskier than its past; real books show no such gain from growing.
    """
    change = min(max(change, -LARGEST_CHANGE), LARGEST_CHANGE)
    unexpected = change - min(max(usual_growth, 0), max(change, 0))
    shrinkage = max(-change - ORDINARY_FALL, 0)
    return math.exp(-prior.loss_lag * unexpected), math.exp(prior.shrinking_exponent * shrinkage)


def _resized(mixture: Mixture, share: float, line: CalibratedLine) -> Mixture:
    change = math.log(share) if share > 0 else -math.inf
    level, spread = size_effects(change, line.usual_growth, market_prior(line.origin.per_year))
    moved = mixture.forecasts + (level - 1) * mixture.forecasts.mean()
    return replace(mixture, forecasts=moved, scales=spread * mixture.scales)


def fit_calibrated(
    histories: Sequence[History], horizon: int, without_year: int | None = None
) -> CalibratedModel:
    """Lines that end together. They lend each other evidence on the shape of their shocks.

    `without_year` says nothing of the risk, but still shows where the level stands: otherwise a
    fit without the last year would be a forecast two years ahead.
    """
    prior, last = market_prior(histories[0].per_year), histories[0].end
    recent = [history.between(last + (1 - MOST_PERIODS), last) for history in histories]
    fits = fit_lines(recent, horizon, prior, without_year)
    model = CalibratedModel(histories[0].entity, [], list(_notices(histories, fits)))
    for fit, steps in zip(fits, mixtures(fits, horizon, prior), strict=True):
        history, mixture = fit.history, steps.pop("forecast")
        innovations = fit.posterior.innovations[1:].tolist()
        residuals = [each if fit.evidence and math.isfinite(each) else None for each in innovations]
        line = CalibratedLine(
            history.line,
            last,
            mixture,
            residuals,
            steps,
            _summary(fit, mixture),
            backtest=[],
            usual_premium=history.annual_size,
            usual_growth=history.last_growth,
            losses=history.losses[1:],
        )
        model.lines.append(line)
    return model


def _summary(fit: LineFit, mixture: Mixture) -> PosteriorSummary:
    models, weights = fit.posterior.models, fit.posterior.weights
    return PosteriorSummary(
        differenced=float(weights @ (models.level_step > 0)),
        seasonal=float(weights @ (models.seasons > 0)),
        effective_members=float(1 / (weights @ weights)),
        sigma=float(fit.posterior.loadings[:, 0, 0].mean() * median(mixture.scales)),
        degrees_of_freedom=median(mixture.degrees),
        skew=float(np.mean(mixture.skews)),
    )


def _notices(histories: Sequence[History], fits: Sequence[LineFit]) -> Iterator[Notice]:
    entity = histories[0].entity
    about = {"entity": entity, "method": "calibrated"}
    owner = f"{entity}: " if entity else ""
    if any(len(history.premiums) > MOST_PERIODS for history in histories):
        yield note(
            "history_cut",
            "The calibrated model uses the last {periods} periods of each line.",
            periods=MOST_PERIODS,
            **about,
        )
    if young := [fit.history.line for fit in fits if fit.evidence + 1 < MIN_PERIODS]:
        yield warning(
            "line_on_prior",
            "{owner}the risk of {lines:30} rests mostly on the market's prior, since there are "
            "fewer than {periods} periods with a premium and a changing loss ratio.",
            owner=owner,
            lines=young,
            periods=MIN_PERIODS,
            **about,
        )
    for fit in fits:
        yield from _pause_notices(fit)
    large = [
        f"{fit.history.line} {fit.history.start + period}"
        for fit in fits
        for period in np.flatnonzero(fit.excesses).tolist()
    ]
    if large:
        years = max(len(fit.marked) / fit.history.per_year for fit in fits) + QUIET_YEARS
        yield note(
            "large_losses",
            "{owner}the calibrated model lets each large loss recur about once in {years:.0f} "
            "years: {losses:12}. Mark one under `events` to leave it out or to give it a return "
            "period.",
            owner=owner,
            years=years,
            losses=large,
            **about,
        )


def _pause_notices(fit: LineFit) -> Iterator[Notice]:
    history, sizes = fit.history, fit.history.sizes
    is_paused = (sizes <= history.smallest_size) & np.isfinite(fit.posterior.innovations)
    if periods := np.flatnonzero(is_paused & (np.abs(history.losses) > sizes)).tolist():
        yield warning(
            "losses_without_business",
            "{name} has losses in {periods}, when it earned next to no premium. Against that they "
            "look huge to the method {method}, and its capital can be far too high. If they are "
            "the run-off of earlier business, mark these periods under `events`.",
            entity=history.entity,
            line=history.line,
            method="calibrated",
            name=series_name(history.entity, history.line),
            periods=[history.start + period for period in periods],
        )
