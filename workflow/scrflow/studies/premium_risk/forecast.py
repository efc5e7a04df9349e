"""The chain from loss ratios to simulated futures, for use from Python."""

from numbers import Integral

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import warn_of
from scrflow.core.streams import random_stream
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.generic import fit_margin
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.registry import find_margin
from scrflow.models.margins.series import PANDAS_FREQUENCIES, Series, series_of
from scrflow.models.risk.sobol import MIN_DRAWS
from scrflow.studies.premium_risk.dependence import method_vine
from scrflow.studies.premium_risk.draws import replicates
from scrflow.studies.premium_risk.loss_ratios import MAX_LINES
from scrflow.studies.premium_risk.model_notices import ceiling_notices

MAX_HORIZON = 120
# Eight gigabytes.
MAX_VALUES = 1_000_000_000


def forecast_loss_ratios(
    history: pd.DataFrame, *, method: str, horizon: int = 4, draws: int = 10_000, seed: int = 1
) -> np.ndarray:
    """Simulate future loss ratios, by the code and with the defaults of a study.

    Parameters
    ----------
    history
        Loss ratios as fractions: a quarterly, monthly or annual PeriodIndex, and a column for each
        line. A line may start later than the others.
    method
        One of a study's ``methods``: calibrated, sarima, hybrid, hybrid_boxcox, or a registered
        `MarginModel`, which is given a premium of 1 in every period.
    horizon
        The number of periods ahead.
    draws
        The number of simulated futures.
    seed
        The same seed gives the same futures.

    Returns
    -------
    An array (draws, horizon, lines), with the lines in the order of the columns.

    Raises
    ------
    ScrflowError
        For unusable input. Each fallback gives a `ScrflowWarning`.

    Examples
    --------
    >>> import numpy as np, pandas as pd, scrflow
    >>> quarters = pd.period_range("2015Q1", periods=40, freq="Q")
    >>> synthetic = np.random.default_rng(1).normal([0.7, 0.9], 0.08, (40, 2))
    >>> history = pd.DataFrame(synthetic, quarters, ["fire", "motor"])
    >>> scrflow.forecast_loss_ratios(history, method="calibrated", draws=1000).shape
    (1000, 4, 2)
    """
    find_margin(str(method))
    series = _series_of(history)
    _require_count("horizon", horizon, 1, MAX_HORIZON)
    _require_count("draws", draws, 1, MAX_VALUES // (horizon * len(series)))
    _require_count("seed", seed, 0, 2**64)
    horizon, draws = int(horizon), int(draws)
    # Fitted in the order of their names, so that the order of the columns changes nothing.
    ordered = sorted(series, key=lambda each: each.line)
    margins = fit_margins(ordered, method, horizon)
    vine = method_vine(margins, method, "history", {})
    warn_of([*vine.notices, *ceiling_notices("", margins)])
    drawn = replicates(margins, vine, max(draws, MIN_DRAWS), seed, "forecast", method)
    ratios = np.concatenate([replicate.ratios(margins) for replicate in drawn])
    # Shuffled, since runs of draws share a vine and any part of the result should be a fair sample.
    kept = random_stream(seed, "order").permutation(len(ratios))[:draws]
    return ratios[kept][:, :, [ordered.index(each) for each in series]]


def fit_margins(series: list[Series], method: str, horizon: int) -> list[Margin]:
    if method != "calibrated":
        return [fit_margin(method, each, [1.0] * len(each.ratios), horizon) for each in series]
    # Together, since the candidate models that they share take far longer than a line's fit.
    model = fit_calibrated(series, horizon, evidence=False)
    warn_of(model.notices)
    return [line.margin() for line in model.lines]


def _require_count(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ScrflowError(
            f"`{name}` must be a whole number from {least} to {most:,}, not {value!r}."
        )


def _series_of(history: pd.DataFrame) -> list[Series]:
    index = history.index if isinstance(history, pd.DataFrame) else None
    frequency = index.freqstr.split("-")[0] if isinstance(index, pd.PeriodIndex) else None
    if frequency not in PANDAS_FREQUENCIES.values():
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
    series = []
    for line, (_, column) in zip(lines, history.items(), strict=True):
        try:
            ratios = column.to_numpy(dtype=float, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise ScrflowError(f"Line '{line}' holds something other than numbers.") from error
        late = int(np.argmax(~np.isnan(ratios)))
        series.append(series_of(pd.Series(ratios, history.index, name=line).iloc[late:]))
    return series
