"""The chain from loss ratios to simulated futures, for use from Python."""

import warnings
from numbers import Integral

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, ScrflowWarning, suggestion
from scrflow.core.periods import Period
from scrflow.core.streams import random_stream
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.series import Series, checked_series
from scrflow.models.risk.sobol import MIN_DRAWS
from scrflow.studies.premium_risk.dependence import method_vine
from scrflow.studies.premium_risk.draws import replicates
from scrflow.studies.premium_risk.loss_ratios import MAX_LINES
from scrflow.studies.premium_risk.margins import LineModels
from scrflow.studies.premium_risk.methods import HYBRIDS, METHODS, TRANSFORMS
from scrflow.studies.premium_risk.model_notices import ceiling_notices, fallback_notices
from scrflow.studies.premium_risk.settings import Modelling

MAX_HORIZON = 120
MAX_VALUES = 1_000_000_000
PERIODS_PER_YEAR = {"Y": 1, "Q": 4, "M": 12}


def forecast_loss_ratios(
    history: pd.DataFrame, *, method: str, horizon: int = 4, draws: int = 10_000, seed: int = 1
) -> np.ndarray:
    """Simulate future loss ratios, as an array (draws, horizon, lines).

    `history` has a quarterly, monthly or annual PeriodIndex and a column for each line; a line may
    start later than the others. `method` is one of a study's `methods`, with a study's defaults.
    Unusable input raises `ScrflowError`; each fallback gives a `ScrflowWarning`.
    """
    if method not in METHODS:
        raise ScrflowError(f"There is no method '{method}'. {suggestion(str(method), METHODS)}")
    series = _series_of(history)
    _require_count("horizon", horizon, 1, MAX_HORIZON)
    _require_count("draws", draws, 1, MAX_VALUES // (horizon * len(series)))
    _require_count("seed", seed, 0, 2**64)
    horizon, draws = int(horizon), int(draws)
    # Fitted in the order of their names, so that the order of the columns changes nothing.
    ordered = sorted(series, key=lambda each: each.line)
    models = fit_lines(ordered, method, horizon)
    margins = models.margins("", method, horizon)
    vine = method_vine(margins, method, "history", {})
    for notice in fallback_notices(models) + vine.notices + ceiling_notices("", margins):
        warnings.warn(notice.text, ScrflowWarning, stacklevel=2)
    drawn = replicates(margins, vine, max(draws, MIN_DRAWS), seed, "forecast", method)
    ratios = np.concatenate([replicate.ratios(margins) for replicate in drawn])
    # Shuffled, since runs of draws share a vine and any part of the result should be a fair sample.
    kept = random_stream(seed, "order").permutation(len(ratios))[:draws]
    return ratios[kept][:, :, [ordered.index(each) for each in series]]


def fit_lines(series: list[Series], method: str, horizon: int) -> LineModels:
    if method not in TRANSFORMS:
        return LineModels(calibrated=[fit_calibrated(series, horizon, evidence=False)])
    # Seconds of imports that the calibrated method does without.
    from scrflow.models.margins.hybrid.selection import select_network
    from scrflow.models.margins.sarima.selection import select_sarima

    defaults = Modelling()
    models = [
        select_sarima(each, horizon=horizon, **defaults.for_sarima(TRANSFORMS[method]))
        for each in series
    ]
    options = defaults.network.model_dump()
    return LineModels(
        models, [select_network(model, **options) for model in models if method in HYBRIDS]
    )


def _require_count(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ScrflowError(
            f"`{name}` must be a whole number from {least} to {most:,}, not {value!r}."
        )


def _series_of(history: pd.DataFrame) -> list[Series]:
    index = history.index if isinstance(history, pd.DataFrame) else None
    frequency = index.freqstr.split("-")[0] if isinstance(index, pd.PeriodIndex) else None
    if frequency not in PERIODS_PER_YEAR:
        raise ScrflowError(
            "`history` must be a DataFrame with a quarterly, monthly or annual PeriodIndex. "
            "Convert dates with history.to_period('Q')."
        )
    lines = [str(column) for column in history.columns]
    if history.empty or len(lines) > MAX_LINES or len(set(lines)) < len(lines):
        raise ScrflowError(
            f"`history` needs rows, and 1 to {MAX_LINES} columns with different names."
        )
    if history.index.hasnans or history.index.has_duplicates:
        raise ScrflowError("`history` has a missing or repeated period. Keep one row for each.")
    history = history.reindex(pd.period_range(history.index.min(), history.index.max()))
    per_year, first = PERIODS_PER_YEAR[frequency], history.index[0]
    start = Period(1970, 1, per_year) + int(first.ordinal)
    series = []
    for line, (_, column) in zip(lines, history.items(), strict=True):
        try:
            ratios = column.to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise ScrflowError(f"Line '{line}' holds something other than numbers.") from error
        late = int(np.argmax(~np.isnan(ratios)))
        series.append(checked_series("", line, start + late, ratios[late:]))
    return series
