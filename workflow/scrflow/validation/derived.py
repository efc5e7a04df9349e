"""Figures of the papers that follow from their other figures, or from a study's results.

Each paper's class has the further keys of its file in resources/papers.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
import pandas as pd
import pyvinecopulib as pv

from scrflow.core.resources import read_resource
from scrflow.core.schema import Settings, validated
from scrflow.core.streams import random_stream
from scrflow.core.tables import Tables
from scrflow.data.synthetic.turkey_market import published_vine
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import Fit
from scrflow.models.standard_formula.assessment import basic_scr
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.market import aggregate_market
from scrflow.studies.dfa.settings_parts import Interest
from scrflow.studies.premium_risk.formula import premium_risk_charges, standard_sigmas
from scrflow.studies.pure_premium.frequency import ultimate_frequency
from scrflow.studies.pure_premium.settings import UnderwritingYear
from scrflow.validation.recovery import (
    LineModel,
    PairModel,
    Recovered,
    recover_pair,
    recover_sarima,
    recover_short_rate,
    recover_trend,
)
from scrflow.validation.recursion import recursive_draws
from scrflow.validation.specification import Paper

# Enough to show any difference between two samplers that get the same uniforms.
SAMPLER_DRAWS = 2000
# In each synthetic sample. Höbek's 27 would show little but the bias of small samples.
HOBEK_RATIOS = 400


def _items(**values: float) -> pd.DataFrame:
    return pd.DataFrame({"item": list(values), "value": list(values.values())})


class PublishedEdge(Settings):
    pair: tuple[int, int]
    given: tuple[int, ...] = ()
    family: str
    rotation: int
    parameters: list[float]
    tau: float | None = None

    def implied_tau(self) -> float:
        parameters = np.array(self.parameters)[:, None]
        return pv.Bicop(getattr(pv.families, self.family), self.rotation, parameters).tau


class Hasgul(Paper):
    lines: dict[str, LineModel]
    vine: list[list[PublishedEdge]]
    boxcox_edges: list[PublishedEdge]
    turkish_sigmas: dict[str, float]

    def derived_tables(self, results: Tables) -> Tables:
        calibration, segments = load_calibration("hasgul2023"), list(self.turkish_sigmas)

        def scr(sigmas: Sequence[float]) -> float:
            equal_volumes = [100.0] * len(segments)
            return premium_risk_charges(segments, sigmas, equal_volumes, calibration)["scr"]

        standard = scr(standard_sigmas(segments, calibration, True))
        formula = _items(standard=standard, turkish=scr(list(self.turkish_sigmas.values())))
        edges = {"5.9": chain(*self.vine), "5.13": self.boxcox_edges}
        taus = [
            (table, "{},{}".format(*edge.pair), edge.implied_tau())
            for table in edges
            for edge in edges[table]
            if edge.parameters
        ]
        return {
            "formula": formula,
            "edges": pd.DataFrame(taus, columns=["table", "pair", "tau"]),
            "samplers": _compare_samplers(published_vine()),
        }

    def recoveries(self) -> Iterator[Recovered]:
        for line, model in self.lines.items():
            yield from recover_sarima(line, model)


def _compare_samplers(vine: pv.Vinecop) -> pd.DataFrame:
    """The largest gap between the two samplers' draws, and between their Kendall matrices."""
    uniforms = random_stream(1, "samplers").random((SAMPLER_DRAWS, vine.dim))
    first, second = vine.inverse_rosenblatt(uniforms), recursive_draws(vine, uniforms)
    taus = [pd.DataFrame(draws).corr("kendall").to_numpy() for draws in (first, second)]
    return _items(draws=np.abs(first - second).max(), kendall=np.abs(taus[0] - taus[1]).max())


class Hobek(Paper):
    observations: int
    logliks: dict[str, float]
    models: dict[str, PairModel]

    def recoveries(self) -> Iterator[Recovered]:
        for company, model in self.models.items():
            yield from recover_pair(company, model, HOBEK_RATIOS, by_tau=False)

    def derived_tables(self, results: Tables) -> Tables:
        criteria = []
        for family, loglik in self.logliks.items():
            fit = Fit(Distribution(family, []), loglik, self.observations)
            criteria.append((family, fit.aic, fit.bic))
        derived = {"criteria": pd.DataFrame(criteria, columns=["family", "aic", "bic"])}
        if results:
            formula = results["capital"].query("method == 'standard_formula' and measure == 'scr'")
            derived["totals"] = formula.assign(sigma=formula["ratio"] / 3)  # the charge is 3σV
        return derived


class Bermudez(Paper):
    years: int
    components: dict[str, tuple[float, float]]

    def recoveries(self) -> Iterator[Recovered]:
        for name, (prediction, variation) in self.components.items():
            yield from recover_trend(name, prediction, variation, self.years)

    def derived_tables(self, results: Tables) -> Tables:
        if not results:
            return {}
        cells = results["capital"].query("measure == 'var'")
        gaussian = cells.query("method == 'gaussian_gaussian'").set_index("scenario")["value"]
        # Every cell is proportional to the deviations, so another divisor scales them all alike.
        factor = ((self.years - 1) / (self.years - 2)) ** 0.5
        return {
            "regression_variance": cells.assign(value=factor * cells["value"]),
            "relative": cells.assign(value=cells["value"] / cells["scenario"].map(gaussian)),
        }


class Usta(Paper):
    example_gross_premium: float
    policies_and_claims: list[tuple[int, int, int]]
    mature_years: int
    claims: int
    model: PairModel

    def recoveries(self) -> Iterator[Recovered]:
        return recover_pair("Claims", self.model, self.claims, by_tau=True)

    def derived_tables(self, results: Tables) -> Tables:
        counts = pd.DataFrame(self.policies_and_claims, columns=["year", "policies", "claims"])
        derived = {"frequencies": counts.assign(frequency=counts["claims"] / counts["policies"])}
        years = {
            year: UnderwritingYear(policies=policies, claims=[claims])
            for year, policies, claims in self.policies_and_claims
        }
        derived["ultimate"] = _items(frequency=ultimate_frequency(years, self.mature_years, [])[0])
        if results:
            book = results["premium"].set_index("class").loc["all"]
            capital = results["capital"].set_index(["basis", "measure"])
            means, risk = capital["value"]["mean_present_value"], capital.loc["unexpected", "tvar"]
            loading = book.gross_premium / book.pure_premium
            derived["worked"] = _items(
                per_policy=risk["ratio"] * book.pure_premium,
                three_sigma=book.frequency * (book.mean_present_value + 3 * means["sd"]),
                example_reserve=max(0, book.pure_premium - self.example_gross_premium / loading),
            )
        return derived


class Dahamani(Paper):
    years: list[int]
    sub_modules: dict[str, list[float]]
    interest: Interest

    def recoveries(self) -> Iterator[Recovered]:
        return recover_short_rate(self.interest)

    def derived_tables(self, results: Tables) -> Tables:
        figures = load_calibration("2015").figures
        if figures.market is None or figures.operational is None:
            raise TypeError("the calibration 2015 has all modules")
        given = {name: np.array(values) for name, values in self.sub_modules.items()}
        market_risks = ("interest", "equity", "property", "spread", "concentration")
        market = aggregate_market({n: given[n] for n in market_risks}, True, figures.market)
        modules = {name: given[name] for name in ("default", "non_life", "health")}
        bscr = basic_scr({"market": market} | modules, figures)
        scr = bscr + given["operational"]
        columns = {
            "year": self.years,
            "market": market,
            "bscr": bscr,
            "scr": scr,
            "solvency_ratio": given["own_funds"] / scr,
            "operational": figures.operational.non_life_premium * given["earned_premium"],
        }
        return {"aggregated": pd.DataFrame(columns)}


PAPERS: dict[str, type[Paper]] = {
    "hasgul2023": Hasgul,
    "hobek2016": Hobek,
    "bermudez2013": Bermudez,
    "usta2016": Usta,
    "dahamani2016": Dahamani,
}


def read_paper(name: str) -> Paper:
    file = f"papers/{name}.yaml"
    return validated(PAPERS[name], read_resource(file), f"resources/{file}")
