"""The company's years on a batch of paths. All payments fall at a year's end."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.streams import random_stream
from scrflow.models.copulas.elliptical import mixing, with_margins
from scrflow.models.reserving.development import present_value
from scrflow.models.standard_formula.company import Company
from scrflow.studies.dfa.basis import Basis
from scrflow.studies.dfa.catastrophes import cover_price, year_of_events
from scrflow.studies.dfa.economy import (
    STATES,
    EconomicYear,
    Streams,
    bond_prices,
    economic_years,
    inflation_at,
)
from scrflow.studies.dfa.investments import Portfolio
from scrflow.studies.dfa.settings_parts import Strategy, Stress
from scrflow.studies.dfa.solvency import capital_charges, cost_of_capital, insurer, net_payments
from scrflow.studies.dfa.statements import ASSETS, LIABILITIES, STATEMENTS, item_name
from scrflow.studies.dfa.underwriting import LineAccount

# The items of statements.py and a few working figures, by name.
Figures = dict[str, np.ndarray]
# Small enough for the processor's cache, large enough to outweigh Python.
BATCH = 8192
# The same in every year and on every path, so that one number holds each.
UNCHANGING = ("other_assets", "other_liabilities")


def _emerged(figures: Figures) -> np.ndarray:
    """The year's gains on bonds that their amortised cost shows too."""
    return figures["bond_gains"] - np.diff(figures["deferred_bond_gains"], axis=0, prepend=np.nan)


# Totals, ratios, and the accounts with bonds at amortised cost (Dahamani's Tables 3 and 4).
DERIVED: dict[str, Callable[[Figures], Any]] = {
    "total_assets": lambda f: sum(f[item] for item in ASSETS),
    "total_liabilities": lambda f: sum(f[item] for item in LIABILITIES if item in f),
    "solvency_ratio": lambda f: _ratio(f["own_funds"], f["scr_scr"]),
    "mcr_ratio": lambda f: _ratio(f["own_funds"], f["scr_mcr"]),
    "bonds_at_amortised_cost": lambda f: f["bonds"] - f["deferred_bond_gains"],
    "statutory_assets": lambda f: f["total_assets"] - f["deferred_bond_gains"],
    "statutory_own_funds": lambda f: f["own_funds"] - f["deferred_bond_gains"],
    "statutory_investment_income": lambda f: f["investment_income"] + _emerged(f),
    "statutory_net_income": lambda f: f["net_income"] + _emerged(f),
    "statutory_unrealised_gains": lambda f: f["unrealised_gains"] - f["bond_gains"],
}


class _ProjectedFigures(Figures):
    """Works out a derived figure each time it is asked for, since the others fill the memory."""

    def __missing__(self, name: str) -> np.ndarray:
        return DERIVED[name](self)


def project(basis: Basis, strategy: Strategy, stress: Stress, paths: int, seed: int) -> Figures:
    """Each figure as (year from the opening, path); not a number where it does not apply."""
    figures, shape = _ProjectedFigures(), (basis.plan.years + 1, paths)
    margin_scale = risk_margin_scale(basis)
    for first in range(0, paths, BATCH):
        count, streams = min(BATCH, paths - first), partial(random_stream, seed, "dfa", first)
        projection = Projection(basis, strategy, stress, count, streams)
        for year, of_year in enumerate(projection.years(margin_scale)):
            for name, values in of_year.items():
                if name in UNCHANGING:
                    figures[name] = np.broadcast_to(values[0], shape)
                    continue
                if name not in figures:
                    figures[name] = np.full(shape, np.nan)
                figures[name][year, first : first + count] = values
    return figures


def risk_margin_scale(basis: Basis) -> float | None:
    """The booked risk margin over the formula's, if one is booked apart."""
    booked = basis.plan.balance_sheet.risk_margin
    return booked / formula_risk_margin(basis) if booked else None


def formula_risk_margin(basis: Basis) -> float:
    """At the opening, under the study's own strategy, so that all strategies share its scale."""
    streams = partial(random_stream, basis.plan.seed, "dfa")
    opening = Projection(basis, basis.plan.strategies["base"], Stress(), 1, streams)
    company = opening.company(_total(account.earned for account in opening.accounts))
    margin = cost_of_capital(company, opening.accounts, opening.prices, basis.calibration)[0]
    if margin <= 0:
        raise ScrflowError(
            "`balance_sheet.risk_margin` runs off with the net claims provisions, but there are "
            "none. Move it into `other_liabilities`."
        )
    return float(margin)


class Projection:
    """The company's state on a batch of paths, which `years` moves forward."""

    def __init__(
        self,
        basis: Basis,
        strategy: Strategy,
        stress: Stress,
        paths: int,
        streams: Streams,
        draw_events: Callable[..., np.ndarray] = year_of_events,
    ) -> None:
        self.draw_events = draw_events
        self.basis, self.plan, self.strategy, self.stress = basis, basis.plan, strategy, stress
        self.paths, self.streams, economy = paths, streams, basis.plan.economy
        self.copula_stream, self.reserve_stream = streams("copula"), streams("copula", "run-off")
        self.peril_streams = {name: streams("peril", name) for name in self.plan.catastrophes}
        inflation = float(inflation_at(economy.interest.start, economy.inflation, 0.0))
        self.reserve_scores = self._dependent_scores(self.copula_stream)
        self.accounts = [
            LineAccount(
                line, strategy, stress, self._cover_price(line.name), inflation, scores, streams
            )
            for line, scores in zip(basis.lines, self.reserve_scores, strict=True)
        ]
        self.portfolio = Portfolio(self.plan, strategy, paths)
        run_off_years = [len(line.history.latest) for line in basis.lines]
        self.longest_term = max([*self.portfolio.ladder, *run_off_years])
        opening_rate = np.full(paths, economy.interest.start)
        self.prices = bond_prices(opening_rate, self.longest_term, economy.interest)
        # Rolled forward by the income statement alone, never taken from the balance sheet.
        self.own_funds = np.full(paths, self.plan.balance_sheet.own_funds)
        self.carried_loss = np.zeros(paths)

    def company(self, earlier_premium: np.ndarray) -> Company:
        cover = self.strategy.excess_of_loss
        return insurer(self.basis, self.accounts, cover, self.prices, earlier_premium)

    def years(self, margin_scale: float | None) -> Iterator[Figures]:
        """The opening position, then each year's figures."""
        self.portfolio.rebalance()
        company = self.company(_total(a.earned for a in self.accounts))
        position = self._position(capital_charges(company, self.portfolio, self.basis.calibration))
        position |= self._booked()
        yield position
        economy = economic_years(self.plan.economy, self.stress, self.paths, self.streams)
        for _ in range(self.plan.years):
            flows, company = self._trade(next(economy), position, margin_scale)
            position = flows | self._close(company, flows["net_income"])
            yield position

    def first_own_funds(self, margin_scale: float | None) -> np.ndarray:
        """After a year and before its dividends, which takes no capital charges."""
        self.portfolio.rebalance()
        expected = net_payments(self.accounts)
        discount = expected.sum(axis=0) - present_value(expected, self.prices)
        economy = economic_years(self.plan.economy, self.stress, self.paths, self.streams)
        self._trade(next(economy), self._booked() | {"discount": discount}, margin_scale)
        return self.own_funds

    def _booked(self) -> Figures:
        """The opening shows the booked reserves, which a line's own triangle can differ from."""
        lines = self.plan.lines.values()
        booked = {
            "claims_provisions": sum(line.reserve for line in lines),
            "recoverables": sum(line.reserve * line.reinsured_share for line in lines),
            "short_rate": self.plan.economy.interest.start,
        }
        if self.plan.balance_sheet.risk_margin:
            booked["risk_margin"] = self.plan.balance_sheet.risk_margin
        return {name: np.full(self.paths, value) for name, value in booked.items()}

    def _trade(
        self, year: EconomicYear, last: Figures, margin_scale: float | None
    ) -> tuple[Figures, Company]:
        """A year's business up to its result after tax, and the company at its end."""
        before = self.prices
        self.prices = bond_prices(year.short_rate, self.longest_term, self.plan.economy.interest)
        income, gains = self.portfolio.earn(year, before, self.prices)
        earlier_premium = _total(a.earned for a in self.accounts)
        flows = self._underwrite(year, last)
        before_tax = flows["underwriting_result"] + flows["discounting"] + income
        company, calibration = self.company(earlier_premium), self.basis.calibration
        if margin_scale:
            margin = cost_of_capital(company, self.accounts, self.prices, calibration)
            flows["risk_margin"] = margin_scale * margin
            flows["risk_margin_release"] = last["risk_margin"] - flows["risk_margin"]
            before_tax += flows["risk_margin_release"]
        taxable = before_tax + gains - self.carried_loss
        tax = self.plan.tax_rate * np.maximum(taxable, 0)
        self.carried_loss = np.maximum(-taxable, 0)
        net_income, opening_funds = before_tax - tax, self.own_funds
        self.own_funds = self.own_funds + net_income + gains
        paid_out = flows["ceded_premium"] + flows["claims_paid"] + flows["expenses"] + tax
        self.portfolio.receive(flows["written_premium"] + flows["recoveries"] - paid_out)
        results = {
            "investment_income": income,
            "tax": tax,
            "net_income": net_income,
            "unrealised_gains": gains,
            "bond_gains": self.portfolio.bond_gains,
            "return_on_own_funds": _ratio(net_income + gains, opening_funds),
            "short_rate": year.short_rate,
            "inflation": year.inflation,
        }
        return flows | results, company

    def _close(self, company: Company, net_income: np.ndarray) -> Figures:
        """Rebalance, judge solvency and pay the dividend."""
        purchases, calibration = self.portfolio.rebalance(), self.basis.calibration
        charges = capital_charges(company, self.portfolio, calibration)
        # Breaches are judged here: a dividend only ever takes what exceeds the target.
        margins = {
            "above_target": self.own_funds - self.plan.target * charges["scr"],
            "above_scr": self.own_funds - charges["scr"],
            "above_mcr": self.own_funds - charges["mcr"],
            "above_zero": self.own_funds,
        }
        payout = self.strategy.dividends
        wanted = np.inf if payout == "excess" else payout * net_income
        affordable = np.minimum(margins["above_target"], self.portfolio.total)
        dividends = np.maximum(np.minimum(wanted, affordable), 0)
        if dividends.any():
            self.own_funds = self.own_funds - dividends
            self.portfolio.receive(-dividends)
            purchases += self.portfolio.rebalance()
            charges = capital_charges(company, self.portfolio, calibration)
        payments = {"dividends": dividends, "purchases": purchases}
        return payments | margins | self._position(charges)

    def _underwrite(self, year: EconomicYear, last: Figures) -> Figures:
        cycle, cover = self.plan.economy.cycle, self.strategy.excess_of_loss
        level = np.array(cycle.levels)[year.states] / cycle.levels[STATES.index(cycle.start)]
        perils = [
            (peril.lines, self.draw_events(peril, cover, self.paths, self.peril_streams[name]))
            for name, peril in sorted(self.plan.catastrophes.items())
        ]
        scores = self._dependent_scores(self.copula_stream)
        for row, account in enumerate(self.accounts):
            events = np.zeros((2, self.paths))
            for shares, losses in perils:
                events += shares.get(account.basis.name, 0) * losses
            account.write(level, year.inflation, scores[row], events, self.reserve_scores[row])
        self.reserve_scores = self._dependent_scores(self.reserve_stream)

        gross_paid, net_paid = _total(a.payments for a in self.accounts)
        expected = net_payments(self.accounts)
        discount = expected.sum(axis=0) - present_value(expected, self.prices)
        last_reserve = last["claims_provisions"] - last["recoverables"] + last["discount"]
        incurred = net_paid + expected.sum(axis=0) - last_reserve
        current = _total(a.book.current_year for a in self.accounts)
        earned = _total(a.earned for a in self.accounts)
        ceded = _total(a.ceded for a in self.accounts)
        expenses = _total(a.expenses for a in self.accounts)
        return {
            "written_premium": _total(a.written for a in self.accounts),
            "earned_premium": earned,
            "ceded_premium": ceded,
            "current_claims": current,
            "reserve_development": incurred - current,
            "expenses": expenses,
            "underwriting_result": earned - ceded - incurred - expenses,
            "discounting": discount - last["discount"],
            "claims_paid": gross_paid,
            "recoveries": gross_paid - net_paid,
            "loss_ratio": _ratio(incurred, earned - ceded),
            "combined_ratio": _ratio(incurred + expenses, earned - ceded),
        }

    def _position(self, charges: Figures) -> Figures:
        """The balance sheet, the capital charges and the durations at a year's end."""
        sheet, expected = self.plan.balance_sheet, net_payments(self.accounts)
        net = present_value(expected, self.prices)
        gross = _total(present_value(a.book.expected[0], self.prices) for a in self.accounts)
        # Money durations: values times their years to payment.
        terms = np.arange(1, len(expected) + 1)[:, None]
        liability_years = present_value(expected * terms, self.prices)
        asset_years = self.portfolio.values["bonds"] * self.portfolio.bond_duration
        reported = [item for item in STATEMENTS["capital"] if item_name(item) in charges]
        return {
            **self.portfolio.values,
            **{item: charges[item_name(item)] for item in reported},
            "deferred_bond_gains": self.portfolio.deferred[0].copy(),
            "recoverables": gross - net,
            "other_assets": np.full(self.paths, sheet.receivables + sheet.other_assets),
            "claims_provisions": gross,
            "unearned_premium": _total(a.unearned for a in self.accounts),
            "other_liabilities": np.full(self.paths, sheet.other_liabilities),
            "own_funds": self.own_funds,
            "discount": expected.sum(axis=0) - net,
            "asset_duration": _ratio(asset_years, self.portfolio.total),
            "liability_duration": _ratio(liability_years, net),
            "duration_gap": _ratio(asset_years - liability_years, self.portfolio.total),
        }

    def _cover_price(self, line: str) -> float:
        perils, cover = self.plan.catastrophes.values(), self.strategy.excess_of_loss
        return sum(peril.lines.get(line, 0) * cover_price(peril, cover) for peril in perils)

    def _dependent_scores(self, stream: np.random.Generator) -> np.ndarray:
        """Standard normal (line, path), joined by the study's copula."""
        count, degrees = len(self.basis.lines), self.plan.degrees_of_freedom
        normals = stream.standard_normal((count, self.paths))
        scores = self.basis.loadings @ normals
        if degrees is None:
            return scores
        scale = mixing(stream.random(self.paths).clip(1e-12, 1 - 1e-12), degrees)
        return with_margins(scores * scale, degrees, None)


def _total(amounts: Iterable[np.ndarray]) -> np.ndarray:
    return np.sum(list(amounts), axis=0)


def _ratio(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    return np.divide(part, whole, out=np.full(whole.shape, np.nan), where=whole > 0)
