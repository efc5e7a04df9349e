"""How sure the calibrated capital is: without each year, without the marks, and in past years."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.backtest import fit_as_of, past_origins
from scrflow.models.margins.calibrated.model import CalibratedModel, fit_calibrated
from scrflow.models.margins.history import History
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.past_forecasts import LEVELS, PastForecast
from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.studies.common.dependence import vine_to_draw_from
from scrflow.studies.common.draws import Points, joined_by, pooled_points
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.common.importance_shifts import find_shifts

# All cases share their draws, so this gives a difference to about 1% of the capital.
DRAWS = 8192
# Each costs a refit, and older ones move the capital little.
MOST_YEARS = 20
MEASURES = ("var", "tvar")


@dataclass(frozen=True)
class Robustness:
    """Changes of the capital by measure, as shares of it; and forecasts of the book's total."""

    without_year: dict[str, dict[str, Estimate]]
    unmarked: dict[str, Estimate]  # empty without events
    totals: list[PastForecast]


def assess_robustness(
    histories: Sequence[History], exposure: Exposure, segments: Mapping[str, str], seed: int
) -> Robustness:
    last = histories[0].end
    volumes = exposure.shares_after(last) * list(exposure.volumes.values())

    def refit(
        changed: Sequence[History], without_year: int | None = None
    ) -> tuple[list[Margin], Vine]:
        model = fit_calibrated(changed, last.per_year, without_year)
        return _joined(model, exposure.volumes, segments)

    margins, vine = refit(histories)
    shifts = find_shifts(margins, vine, exposure, seed)
    points = pooled_points(margins, DRAWS, seed, "range", exposure.entity, shifts=shifts)
    base = _capital(margins, vine, points, volumes)

    def change(changed: Sequence[History], without_year: int | None = None) -> dict[str, Estimate]:
        other = _capital(*refit(changed, without_year), points, volumes)
        return {measure: _relative_change(base[measure], other[measure]) for measure in MEASURES}

    first_year = max(min(history.start.year for history in histories), last.year - MOST_YEARS + 1)
    years = range(first_year, last.year + 1) if first_year < last.year else ()
    without_year = {str(year): change(histories, year) for year in years}
    unmarked = {}
    if any(history.events for history in histories):
        unmarked = change([replace(history, events=[]) for history in histories])
    return Robustness(without_year, unmarked, list(_backtest_total(histories, segments, seed)))


def _joined(
    model: CalibratedModel, premiums: Mapping[str, float], segments: Mapping[str, str]
) -> tuple[list[Margin], Vine]:
    margins = [line.margin(premiums[line.line]) for line in model.lines]
    return margins, vine_to_draw_from(margins, segments)


def _capital(
    margins: Sequence[Margin], vine: Vine, points: Points, volumes: np.ndarray
) -> dict[str, tuple[float, np.ndarray]]:
    """By measure: that of all draws, and that of each replicate."""
    losses = np.einsum("dhl,hl->d", joined_by(vine, points).ratios(margins), volumes)
    sample = points.sample(losses)
    return {
        measure: (sample.measure(measure, less_mean=True).value, sample.by_replicate(measure, True))
        for measure in MEASURES
    }


def _relative_change(base: tuple[float, np.ndarray], other: tuple[float, np.ndarray]) -> Estimate:
    (before, of_each_before), (after, of_each_after) = base, other
    return Estimate(after / before - 1, standard_error(of_each_after - of_each_before) / before)


def _backtest_total(
    histories: Sequence[History], segments: Mapping[str, str], seed: int
) -> Iterator[PastForecast]:
    """From origins a year apart, so that each outcome counts once, on the premium then earned."""
    last, per_year = histories[0].end, histories[0].per_year
    points: Points | None = None
    for origin in past_origins(histories):
        if (last.ordinal - origin.ordinal) % per_year:
            continue
        years = [_year_after(history, origin) for history in histories if history.start <= origin]
        premiums = {year.line: max(sum(year.premiums), 0.0) for year in years}
        if not (total := sum(premiums.values())):
            continue
        margins, vine = _joined(fit_as_of(histories, origin), premiums, segments)
        shares = np.array(list(premiums.values())) / total
        # The same draws serve all origins, until a line joins.
        if points is None or points.for_shocks.shape[2] != len(margins):
            points = pooled_points(margins, DRAWS, seed, "total", histories[0].entity)
        ratios = joined_by(vine, points).ratios(margins).mean(axis=1) @ shares
        observed = sum(sum(year.losses) for year in years if premiums[year.line]) / total
        pit, quantiles = float(np.mean(ratios <= observed)), np.quantile(ratios, LEVELS).tolist()
        yield PastForecast("", origin, origin + per_year, observed, pit, quantiles)


def _year_after(history: History, origin: Period) -> History:
    """Without the periods that were marked to be left out."""
    year = history.between(origin + 1, origin + origin.per_year)
    premiums, losses = (
        np.where(year.left_out, 0.0, values) for values in (year.premiums, year.losses)
    )
    return replace(year, premiums=premiums.tolist(), losses=losses.tolist())
