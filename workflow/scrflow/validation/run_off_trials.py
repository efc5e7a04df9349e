"""How each method's bounds and pinball loss fare on real run-offs, alone and with premium risk."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import ndtri

from scrflow.core.streams import random_stream
from scrflow.core.tables import Row, Tables, table_of
from scrflow.models.reserving.calibrated import RunOffPriors, calibrated_run_off, market_priors
from scrflow.models.reserving.distributions import ThreeSigma, quantiles
from scrflow.models.standard_formula.calibration import FALLBACK
from scrflow.studies.common.exposure import exposure_of
from scrflow.studies.premium_risk.backtest import pinball_loss
from scrflow.studies.underwriting_risk.dependence import prior_of
from scrflow.studies.underwriting_risk.draws import simulated_losses
from scrflow.studies.underwriting_risk.fitting import Business, fit_book
from scrflow.studies.underwriting_risk.formula import formula_rows
from scrflow.studies.underwriting_risk.loss_ratios import first_year_history
from scrflow.studies.underwriting_risk.model import Book, LineClaims, UnderwritingModel
from scrflow.studies.underwriting_risk.reinsurance import programmes
from scrflow.studies.underwriting_risk.settings import METHODS, TOTAL, FormulaSettings
from scrflow.validation.book_trials import DRAWS, PINBALL_LEVELS, RESAMPLES, clustered_rate
from scrflow.validation.real_books import SMALLEST_US_PREMIUM
from scrflow.validation.real_run_offs import RunOffCase
from scrflow.validation.run_off_prior import fit_priors

FORMULA = "standard_formula"
# The calibrated model with weights from the design half's other decade alone.
CROSSED = "calibrated_other_decade"
# Leaves about 20 draws beyond the 99.5% bound.
BOOTSTRAP_DRAWS = 4096
# An outcome beyond all draws counts as this rare, so that its normal score is finite.
RAREST = 1e-3


class RunOffTrialRow(Row):
    """Amounts are over the reserve; for the quantity `total`, over premium plus reserves."""

    quantity: str
    half: str
    decade: str
    company: str
    line: str
    year: int
    method: str
    outcome: float
    p05: float
    p95: float
    p995: float
    capital: float  # the 99.5% bound less the median
    pinball: float


class RunOffSummaryRow(Row):
    quantity: str
    half: str
    decade: str
    method: str
    companies: int
    forecasts: int
    above_995: float
    above_995_low: float
    above_995_high: float
    above_95: float
    below_05: float
    below_05_low: float
    below_05_high: float
    median_capital: float
    pinball: float
    pinball_share: float  # of the standard formula's
    pinball_share_low: float
    pinball_share_high: float


class PairRow(Row):
    """The normal scores of two outcomes in one company's year, and their prior correlation."""

    pair: str
    prior: float
    first: float
    second: float


def _trial(case: RunOffCase, method: str, outcome: float, bounds: np.ndarray) -> RunOffTrialRow:
    at, triangle = dict(zip(PINBALL_LEVELS, bounds.tolist(), strict=True)), case.triangle
    loss = pinball_loss(np.array(outcome), bounds, np.array(PINBALL_LEVELS)).mean()
    place = (case.quantity, case.half, case.decade, triangle.entity, triangle.line, case.year)
    figures = (at[0.05], at[0.95], at[0.995], at[0.995] - at[0.5], loss)
    return RunOffTrialRow(*place, method, outcome, *figures)


def _line_trials(case: RunOffCase, crossed: RunOffPriors) -> Iterator[RunOffTrialRow]:
    stream = random_stream(1, case.triangle.entity, case.triangle.line, case.year)
    forecasts = {name: case.risk.by(name, BOOTSTRAP_DRAWS, stream) for name in (FORMULA, *METHODS)}
    forecasts[CROSSED] = calibrated_run_off(case.signals, crossed.of(case.risk.claims))
    for method, forecast in forecasts.items():
        yield _trial(case, method, case.ratio, quantiles(forecast, PINBALL_LEVELS))


def _multi_line_books(cases: Sequence[RunOffCase]) -> list[list[RunOffCase]]:
    """Each company's year with two or more lines that were written in it and in the next."""
    books = defaultdict(list)
    for case in cases:
        next_origin = case.risk.claims.diagonal + 1
        premiums = np.asarray(case.triangle.premium)[next_origin - 1 : next_origin + 1]
        if case.quantity == "booked" and (premiums >= SMALLEST_US_PREMIUM).sum() == 2:
            books[case.triangle.entity, case.year].append(case)
    return [lines for lines in books.values() if len(lines) > 1]


def _business(cases: Sequence[RunOffCase]) -> tuple[Business, np.ndarray]:
    """On the premium that was then earned; and each part's outcome."""
    entity, next_origin = cases[0].triangle.entity, cases[0].risk.claims.diagonal + 1
    lines = [LineClaims.of(case.triangle.as_at(case.year)) for case in cases]
    found = (first_year_history(entity, each, each.claims(), []) for each in lines)
    histories = [history for history in found if history]
    earned = {c.triangle.line: float(np.asarray(c.triangle.premium)[next_origin]) for c in cases}
    losses = [np.asarray(case.triangle.incurred)[next_origin, 0] for case in cases]
    run_offs = [case.ratio * case.risk.opening for case in cases]
    exposure = exposure_of(histories, earned, {}, None)
    return Business(entity, lines, histories, exposure, {}), np.array(losses + run_offs)


def _draws(book: Book, method: str) -> np.ndarray:
    return np.concatenate([losses for losses, _ in simulated_losses(book, method, DRAWS, 1, None)])


def _formula_bounds(book: Book) -> np.ndarray:
    """Around the calibrated loss ratios, since the formula forecasts none."""
    settings = FormulaSettings(calibration=FALLBACK, non_proportional_factor=True, scenarios={})
    rows = formula_rows(book, programmes(book, UnderwritingModel([book]), {}), settings, [])
    (charge,) = (row.value for row in rows if row.risk == TOTAL)
    mean = sum(part.volume * part.model.margin(part.volume).centre[0] for part in book.premiums)
    return mean + quantiles(ThreeSigma(charge / 3), PINBALL_LEVELS)


def _total_trials(
    cases: Sequence[RunOffCase], crossed: RunOffPriors, pairs: list[PairRow]
) -> Iterator[RunOffTrialRow]:
    business, outcomes = _business(cases)
    book = fit_book(business, market_priors(), [])
    draws = {method: _draws(book, method) for method in METHODS}
    draws[CROSSED] = _draws(fit_book(business, crossed, []), "calibrated")
    bounds = {FORMULA: _formula_bounds(book)}
    bounds |= {name: np.quantile(each.sum(axis=1), PINBALL_LEVELS) for name, each in draws.items()}
    volume = book.volumes.sum()
    for method, of_method in bounds.items():
        row = _trial(cases[0], method, outcomes.sum() / volume, of_method / volume)
        yield replace(row, quantity=TOTAL, line="")
    pairs += _pairs(book, (draws["calibrated"] <= outcomes).mean(axis=0))


def _pairs(book: Book, levels: np.ndarray) -> Iterator[PairRow]:
    scores, parts, prior = ndtri(levels.clip(RAREST, 1 - RAREST)), book.parts, prior_of(book.parts)
    for i, j in combinations(range(len(parts)), 2):
        where = "one line" if parts[i].line == parts[j].line else "two lines"
        pair = f"{parts[i].risk} and {parts[j].risk}, {where}"
        yield PairRow(pair, prior[i, j], scores[i], scores[j])


def try_run_offs(cases: Sequence[RunOffCase]) -> Tables:
    """Every forecast, their summary, and the correlations of all companies together."""
    design = [case for case in cases if case.half == "design"]
    crossed: Mapping[str, RunOffPriors] = {
        decade: fit_priors([case for case in design if case.decade != decade])
        for decade in {case.decade for case in design}
    }
    tried, pairs = [case for case in cases if case.is_tried], list[PairRow]()
    rows = [row for case in tried for row in _line_trials(case, crossed[case.decade])]
    for lines in _multi_line_books(tried):
        rows += _total_trials(lines, crossed[lines[0].decade], pairs)
    trials = table_of(rows, RunOffTrialRow).infer_objects()
    return {
        "run_off_forecasts": trials,
        "run_off_evidence": summarise_run_offs(trials),
        "run_off_correlations": _pooled(table_of(pairs, PairRow).infer_objects()),
    }


def _pooled(pairs: pd.DataFrame) -> pd.DataFrame:
    groups = pairs.groupby("pair")
    observed = groups.apply(lambda group: group["first"].corr(group["second"]))
    columns = {"pairs": groups.size(), "prior": groups["prior"].mean(), "observed": observed}
    return pd.DataFrame(columns).reset_index()


def summarise_run_offs(trials: pd.DataFrame) -> pd.DataFrame:
    """By half and decade, and for both of each. Intervals come from resampling whole companies."""
    for column in ("half", "decade"):
        trials = pd.concat([trials, trials.assign(**{column: "both"})], ignore_index=True)
    rows = []
    for (quantity, half, decade), group in trials.groupby(["quantity", "half", "decade"]):
        losses = group.pivot_table("pinball", "company", "method", aggfunc="sum")
        samples = random_stream(0, "companies").integers(len(losses), size=(RESAMPLES, len(losses)))
        resampled = {name: losses[name].to_numpy()[samples].sum(axis=1) for name in losses}
        for method, each in group.groupby("method", sort=False):
            shares = np.quantile(resampled[method] / resampled[FORMULA], [0.025, 0.975])
            rates = (
                *clustered_rate(each["outcome"] > each["p995"], each["company"]),
                (each["outcome"] > each["p95"]).mean(),
                *clustered_rate(each["outcome"] < each["p05"], each["company"]),
            )
            share = losses[method].sum() / losses[FORMULA].sum()
            scores = (each["capital"].median(), each["pinball"].mean(), share, *shares)
            counts = (quantity, half, decade, method, len(losses), len(each))
            rows.append(RunOffSummaryRow(*counts, *rates, *scores))
    return table_of(rows, RunOffSummaryRow)
