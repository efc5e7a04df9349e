"""The chain from loss ratios to simulated futures, for use from Python."""

from collections.abc import Mapping
from numbers import Integral, Real

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.notices import warn_of
from scrflow.core.streams import random_stream
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.generic import fit_margin
from scrflow.models.margins.history import History, history_of
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.registry import find_margin
from scrflow.models.margins.series import PANDAS_FREQUENCIES
from scrflow.models.margins.thesis import with_fresh_shocks
from scrflow.models.risk.sobol import MIN_DRAWS
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.draws import replicates
from scrflow.studies.premium_risk.loss_ratios import MAX_LINES
from scrflow.studies.premium_risk.model_notices import ceiling_notices

MAX_HORIZON = 120
# Eight gigabytes.
MAX_VALUES = 1_000_000_000


def forecast_loss_ratios(
    history: pd.DataFrame,
    *,
    method: str,
    horizon: int = 4,
    draws: int = 10_000,
    seed: int = 1,
    premiums: pd.DataFrame | None = None,
    volumes: Mapping[str, float] | None = None,
    fresh_shocks: bool = False,
) -> np.ndarray:
    """Simulate future loss ratios, by the code and with the defaults of a study.

    Parameters
    ----------
    history
        Loss ratios as fractions: a quarterly, monthly or annual PeriodIndex, and a column for each
        line. A line may start later than the others.
    method
        One of a study's ``methods``: calibrated, sarima, hybrid, hybrid_boxcox, or a registered
        `MarginModel`.
    horizon
        The number of periods ahead.
    draws
        The number of simulated futures.
    seed
        The same seed gives the same futures.
    premiums
        The earned premiums, in a frame like `history`; by default 1 throughout. ``calibrated``
        weighs periods by them, and takes periods whose premium is zero or negative.
    volumes
        ``{line: premium over the horizon}``, by which ``calibrated`` sizes the risk; by default the
        usual premium of the last year. It needs `premiums`.
    fresh_shocks
        Give the hybrids a new shock each period, as a study's ``unexpected`` basis does. Set it to
        sum over periods: by default one shock serves them all, as in Hasgül's thesis.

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
    series = _histories_of(history, premiums)
    if volumes is not None:
        if premiums is None:
            raise ScrflowError("`volumes` are compared with past `premiums`. Give those too.")
        volumes = _checked_volumes(volumes, [each.line for each in series])
    _require_count("horizon", horizon, 1, MAX_HORIZON)
    _require_count("draws", draws, 1, MAX_VALUES // (horizon * len(series)))
    _require_count("seed", seed, 0, 2**64)
    horizon, draws = int(horizon), int(draws)
    # Fitted in the order of their names, so that the order of the columns changes nothing.
    ordered = sorted(series, key=lambda each: each.line)
    margins = fit_margins(ordered, method, horizon, volumes)
    if fresh_shocks:
        margins = with_fresh_shocks(margins)
    vine = method_vine(margins, method, "history", {})
    warn_of([*vine.notices, *ceiling_notices("", margins)])
    drawn = replicates(margins, vine, max(draws, MIN_DRAWS), seed, "forecast", method)
    ratios = np.concatenate([replicate.ratios(margins) for replicate in drawn])
    # Shuffled, since runs of draws share a vine and any part of the result should be a fair sample.
    kept = random_stream(seed, "order").permutation(len(ratios))[:draws]
    return ratios[kept][:, :, [ordered.index(each) for each in series]]


def fit_margins(
    histories: list[History], method: str, horizon: int, volumes: Mapping[str, float] | None = None
) -> list[Margin]:
    """`volumes` are premiums over the horizon."""
    if method != "calibrated":
        return [fit_margin(method, each.series(), each.premiums, horizon) for each in histories]
    # Together, since the lines lend each other evidence.
    model, years = fit_calibrated(histories, horizon), horizon / histories[0].per_year
    warn_of(notice for notice in model.notices if notice.severity == "warning")
    annual = {line: volume / years for line, volume in (volumes or {}).items()}
    return [line.margin(annual.get(line.line)) for line in model.lines]


def _checked_volumes(volumes: Mapping[str, float], lines: list[str]) -> dict[str, float]:
    if not isinstance(volumes, Mapping | pd.Series):
        raise ScrflowError(f"`volumes` must be {{line: premium}}, not {volumes!r}.")
    checked = {str(line): volume for line, volume in volumes.items()}
    for line, volume in checked.items():
        if line not in lines:
            raise ScrflowError(f"`volumes` names the line '{line}'. {suggestion(line, lines)}")
        is_number = isinstance(volume, Real) and not isinstance(volume, bool)
        if not is_number or not 0 <= float(volume) < np.inf:
            raise ScrflowError(
                f"`volumes` of '{line}' must be a premium from 0 up, not {volume!r}."
            )
    return checked


def _require_count(name: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise ScrflowError(
            f"`{name}` must be a whole number from {least} to {most:,}, not {value!r}."
        )


def _histories_of(history: pd.DataFrame, premiums: pd.DataFrame | None) -> list[History]:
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
    if premiums is None:
        premiums = pd.DataFrame(1.0, history.index, history.columns).where(history.notna())
    elif not isinstance(premiums, pd.DataFrame) or not _is_alike(premiums, history):
        raise ScrflowError(
            "`premiums` must be a DataFrame with the periods and lines of `history`."
        )
    return [
        _history_of(line, history[column], premiums[column].reindex(history.index))
        for line, column in zip(lines, history.columns, strict=True)
    ]


def _is_alike(premiums: pd.DataFrame, history: pd.DataFrame) -> bool:
    is_unique = premiums.index.is_unique and premiums.columns.is_unique
    same_periods = premiums.index.dtype == history.index.dtype
    return is_unique and same_periods and set(history.columns) <= set(premiums.columns)


def _history_of(line: str, ratios: pd.Series, premiums: pd.Series) -> History:
    try:
        ratios, premiums = (
            pd.Series(each.to_numpy(dtype=float, na_value=np.nan), ratios.index, name=line)
            for each in (ratios, premiums)
        )
    except (TypeError, ValueError) as error:
        raise ScrflowError(f"Line '{line}' holds something other than numbers.") from error
    late = int(np.argmax(np.isfinite(ratios) & (premiums != 0)))
    ratios, premiums = ratios.iloc[late:], premiums.iloc[late:]
    # Where the premium is not positive, a missing ratio is no slip.
    premiums = premiums.mask((premiums < 0) & ~np.isfinite(ratios), 0.0)
    for name, is_missing in (
        ("loss ratio", ~np.isfinite(ratios) & (premiums != 0)),
        ("premium", ~np.isfinite(premiums)),
    ):
        if is_missing.any():
            raise ScrflowError(
                f"Line '{line}' has no {name} for {is_missing.idxmax()}. Fill the gap, or start "
                "the history after it."
            )
    if not (premiums > 0).any():
        raise ScrflowError(f"Line '{line}' has no positive premium. Leave it out.")
    return history_of(ratios, premiums)
