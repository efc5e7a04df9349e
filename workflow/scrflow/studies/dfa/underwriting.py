"""A line's business from year to year: exposure, premium, claims and reinsurance."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.reserving.development import Development
from scrflow.studies.dfa.economy import Streams, inflation_at, lognormal_factor
from scrflow.studies.dfa.line_settings import BusinessLine
from scrflow.studies.dfa.model import ClaimsHistory
from scrflow.studies.dfa.past_years import PastYears
from scrflow.studies.dfa.reserving import ClaimsBook
from scrflow.studies.dfa.settings_parts import Strategy, Stress


@dataclass(frozen=True)
class LineBasis:
    """A line with what follows from its history. `reserve_scale` brings that into its money."""

    name: str
    settings: BusinessLine
    segment: str
    history: ClaimsHistory
    reserve_scale: float
    reserve_cv: float
    payment_noise: float
    mack: Development | None  # how the past accident years develop, if a triangle shows it


def next_exposure(ages: np.ndarray, renewal_rates: list[float], growth: float) -> np.ndarray:
    """Next year's exposure by policy age: new, first renewal, later renewals.

    New business fills what renewals leave of the planned total; beyond it they are cut.
    """
    renewed, planned = ages * renewal_rates, (1 + growth) * ages.sum()
    if renewed.sum() > planned:
        renewed *= planned / renewed.sum()
    return np.array([max(planned - renewed.sum(), 0), renewed[0], renewed[1:].sum()])


def year_of_claims(
    line: BusinessLine, volume: float, scores: np.ndarray, size_scores: np.ndarray
) -> np.ndarray:
    """An accident year's cost at last year's prices, for `volume` times last year's risk."""
    mean = volume * line.expected_claims
    if line.claim_count is None:
        deviation = (line.loss_ratio_deviation or 0.0) * line.premium
        return mean * lognormal_factor(scores, (deviation / line.expected_claims) ** 2)
    mean_count = max(volume * line.claim_count, 1e-12)
    variance = (line.frequency_cv or 0.0) ** 2 + line.count_dispersion / mean_count
    count_factor = lognormal_factor(scores, variance)
    count = np.maximum(mean_count * count_factor, 1)
    return mean * count_factor * lognormal_factor(size_scores, line.severity_cv**2 / count)


class LineAccount:
    """A line's premium, expenses and claims in the current year, on each path.

    Exposures are relative to last year's. Each `write` replaces the year's amounts.
    """

    def __init__(
        self,
        basis: LineBasis,
        strategy: Strategy,
        stress: Stress,
        cover_price: float,
        inflation: float,
        reserve_scores: np.ndarray,
        streams: Streams,
    ) -> None:
        """`inflation` is today's general inflation, which the reserves are taken to expect.
        `reserve_scores` are standard normal, and drive the cost of the opening claims."""
        line, history, ones = basis.settings, basis.history, np.ones(len(reserve_scores))
        self.basis, self.line, self.stress = basis, line, stress
        self.stream = streams("claims", basis.name)
        self.payment_stream = streams("payments", basis.name)
        ceded = strategy.quota_share
        ceded = ceded.get(basis.name) if isinstance(ceded, dict) else ceded
        self.ceded_share = line.reinsured_share if ceded is None else ceded
        self.commission = line.expense_ratio if strategy.commission is None else strategy.commission
        self.growth, self.ages = max(line.growth + strategy.growth, -1.0), np.array(line.ages)
        self.expected_inflation = inflation_at(inflation, line.inflation, 0.0)
        self.inflation, self.claims_prices, self.tariff = self.expected_inflation * ones, ones, ones
        self.written = self.earned = line.premium * ones
        self.unearned, self.ceded = line.unearned * ones, line.reinsured_share * self.earned
        self.cover_price, self.cover_cost = cover_price, cover_price * ones
        # A triangle is scaled as a whole, which keeps its one-year error. Any other pattern weighs
        # as if its accident years had been of the line's size.
        if history.own or (basis.mack and basis.reserve_scale):
            weight_scale = basis.reserve_scale
        else:
            weight_scale = line.expected_claims / history.latest[-1]
        self.past_years = None
        if basis.mack:
            scale = stress.reserves * basis.reserve_scale
            self.past_years = PastYears(basis.mack, scale, streams("past years", basis.name))
            cost_ratio = 0 * ones
        else:
            cost_ratio = stress.reserves * lognormal_factor(reserve_scores, basis.reserve_cv**2)
        retained = 1 - line.reinsured_share
        self.book = ClaimsBook(history, basis.reserve_scale, weight_scale, retained, cost_ratio)

    def write(
        self,
        level: np.ndarray,
        inflation: np.ndarray,
        scores: np.ndarray,
        events: np.ndarray,
        reserve_scores: np.ndarray,
    ) -> None:
        """Write a year's business at the cycle's premium `level`, and pay a year's claims.

        `events` are catastrophe losses on last year's business, (gross or net, path). `scores` are
        standard normal, and drive the number of claims; `reserve_scores` drive the run-off of a
        triangle.
        """
        line = self.line
        deferred = line.unearned / line.premium  # the share of a year's premium earned in the next
        before, self.ages = self.ages, next_exposure(self.ages, line.renewal_rates, self.growth)
        at_risk = deferred * before + (1 - deferred) * self.ages
        # Prices are set before the year's inflation is known.
        self.tariff = self.tariff * (1 + self.inflation)
        price_noise, size_noise = self.stream.standard_normal((2, len(scores)))
        self.inflation = inflation_at(inflation, line.inflation, price_noise)
        self.claims_prices = self.claims_prices * (1 + self.inflation)

        self.written = line.premium * self.ages.sum() * self.tariff * level
        self.earned = self.unearned + (1 - deferred) * self.written
        self.unearned = deferred * self.written
        retained, exposure = 1 - self.ceded_share, at_risk.sum()
        self.cover_cost = self.cover_price * exposure * self.tariff
        self.ceded = self.ceded_share * self.earned + retained * self.cover_cost
        commission = self.commission * self.ceded_share * self.earned
        self.expenses = line.expense_ratio * self.written - commission

        riskiness = at_risk @ line.relativities / np.dot(line.ages, line.relativities)
        losses = year_of_claims(line, riskiness * self.stress.claims, scores, size_noise)
        excess_inflation = (1 + self.inflation) / (1 + self.expected_inflation) - 1
        past = self.past_years.pay(reserve_scores, excess_inflation) if self.past_years else 0.0
        self.payments = self.book.advance(
            losses=losses * self.claims_prices,
            catastrophes=events * [[1], [retained]] * exposure * self.claims_prices,
            retained=retained,
            excess_inflation=excess_inflation,
            noise=self.basis.payment_noise,
            stream=self.payment_stream,
            past_payments=past,
        )

    @property
    def sums_insured(self) -> np.ndarray:
        """Those in force, over those of the opening date."""
        return self.ages.sum() * self.claims_prices

    def next_premiums(self) -> tuple[np.ndarray, np.ndarray]:
        """Next year's gross and net earned premium, as they can be foreseen."""
        rise = (1 + self.growth) * (1 + self.inflation)
        return rise * self.earned, rise * (1 - self.ceded_share) * (self.earned - self.cover_cost)
