"""How the calibrated model's bound and pinball loss fare on real books."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from scrflow.core.streams import random_stream
from scrflow.core.tables import Row, table_of
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.draws import replicates
from scrflow.studies.premium_risk.backtest import pinball_loss
from scrflow.studies.premium_risk.forecast import fit_margins
from scrflow.validation.real_books import Forecast

PINBALL_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.995)
DRAWS = 8192
RESAMPLES = 2000


class TrialRow(Row):
    market: str
    half: str
    company: str
    year: int
    loss_ratio: float
    p95: float
    p995: float
    capital: float  # the 99.5% bound less the mean, as a share of premium
    pinball: float


class TrialSummaryRow(Row):
    market: str
    half: str
    companies: int
    forecasts: int
    above_995: float
    above_995_low: float
    above_995_high: float
    above_95: float
    above_95_low: float
    above_95_high: float
    median_capital: float
    pinball: float


def try_forecasts(forecasts: Iterable[Forecast]) -> pd.DataFrame:
    """Each book's total of the next year, from its own past and on the premium then earned."""
    rows = []
    for forecast in forecasts:
        book, volumes = forecast.past, forecast.volumes
        margins = fit_margins(book.histories(), "calibrated", book.per_year, volumes.to_dict())
        vine, shares = method_vine(margins, "calibrated", "", {}), volumes / volumes.sum()
        drawn = replicates(margins, vine, DRAWS, 1, "real books")
        ratios = np.concatenate([each.ratios(margins).mean(axis=1) @ shares for each in drawn])
        quantiles = np.quantile(ratios, PINBALL_LEVELS)
        losses = pinball_loss(np.array(forecast.loss_ratio), quantiles, np.array(PINBALL_LEVELS))
        place = (book.market, book.half, book.company, book.premiums.index[-1].year + 1)
        bounds = (quantiles[-2], quantiles[-1], quantiles[-1] - ratios.mean())
        rows.append(TrialRow(*place, forecast.loss_ratio, *bounds, losses.mean()))
    return table_of(rows, TrialRow).infer_objects()


def clustered_rate(breached: pd.Series, companies: pd.Series) -> tuple[float, float, float]:
    """The rate, and its 95% interval from resampling whole companies."""
    breaches, counts = breached.groupby(companies).agg(["sum", "size"]).to_numpy().T
    samples = random_stream(0, "companies").integers(len(counts), size=(RESAMPLES, len(counts)))
    rates = breaches[samples].sum(axis=1) / counts[samples].sum(axis=1)
    low, high = np.quantile(rates, [0.025, 0.975])
    # Without any breach, resampling says nothing: the rule of three does, for independent years.
    return float(breached.mean()), low, high if breached.any() else min(3 / len(breached), 1)


def summarise_trials(trials: pd.DataFrame) -> pd.DataFrame:
    if trials["market"].nunique() > 1:
        trials = pd.concat([trials, trials.assign(market="All")], ignore_index=True)
    rows = []
    for (half, market), group in trials.groupby(["half", "market"], sort=False):
        counts = (market, half, group["company"].nunique(), len(group))
        above_995 = clustered_rate(group["loss_ratio"] > group["p995"], group["company"])
        above_95 = clustered_rate(group["loss_ratio"] > group["p95"], group["company"])
        scores = (group["capital"].median(), group["pinball"].mean())
        rows.append(TrialSummaryRow(*counts, *above_995, *above_95, *scores))
    return table_of(rows, TrialSummaryRow)
