"""The calibrated model as it would have been at past origins."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.model import CalibratedModel, fit_calibrated
from scrflow.models.margins.history import THIN, History
from scrflow.models.margins.past_forecasts import PastForecast, judged, rolling_origins

# Gives the chance of passing the 99.5% quantile to 0.07%. A book's few hundred forecasts can show
# it only to 0.3%.
DRAWS = 4096


def fit_as_of(histories: Sequence[History], origin: Period) -> CalibratedModel:
    """Of the lines that had begun by then, for the year ahead."""
    begun = [history.until(origin) for history in histories if history.start <= origin]
    return fit_calibrated(begun, origin.per_year)


def past_origins(histories: Sequence[History]) -> list[Period]:
    first = min(history.start for history in histories)
    return [first + (seen - 1) for seen in rolling_origins(len(first.through(histories[0].end)))]


def fit_and_backtest_book(histories: Sequence[History]) -> CalibratedModel:
    """Each forecast is sized by the premium that was then earned, as a plan would have been."""
    forecasts: dict[str, list[PastForecast]] = {history.line: [] for history in histories}
    by_line = {history.line: history for history in histories}
    outcomes = {history.line: _outcomes(history) for history in histories}
    for origin in past_origins(histories):
        for line in fit_as_of(histories, origin).lines:
            history = by_line[line.line]
            after = history.between(origin + 1, origin + origin.per_year)
            premium = origin.per_year * float(np.mean(after.premiums))
            seen = origin.ordinal - history.start.ordinal + 1
            margin = replace(line.margin(premium), draws=DRAWS)
            made = judged(margin, outcomes[line.line][seen : seen + origin.per_year])
            forecasts[line.line] += [each for each in made if np.isfinite(each.observed)]
    model = fit_calibrated(histories, histories[0].per_year)
    return replace(
        model, lines=[replace(line, backtest=forecasts[line.line]) for line in model.lines]
    )


def _outcomes(history: History) -> np.ndarray:
    """The loss ratios, but NaN in thin periods and in those that were marked to be left out."""
    is_ordinary = ~history.left_out & (history.premiums > THIN * history.sizes)
    return np.where(is_ordinary, history.ratios, np.nan)
