"""Premiums by class, risk capital from the means of samples, and the reserve for underpricing."""

import numpy as np

from scrflow.core.notices import Notice, warning
from scrflow.core.streams import random_stream
from scrflow.core.tables import Row
from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.models.risk.sobol import sobol_replicates
from scrflow.studies.common.fit_tables import ParameterRow, parameter_rows
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.book import book_capital_rows
from scrflow.studies.pure_premium.frequency import UnderwritingYearRow, ultimate_frequency
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel, Model
from scrflow.studies.pure_premium.reserve import (
    DAYS,
    ReserveRow,
    RunOffRow,
    read_policies,
    reserve_rows,
)
from scrflow.studies.pure_premium.sample_means import sample_mean_rows
from scrflow.studies.pure_premium.settings import SimulationSettings
from scrflow.studies.pure_premium.tables import DrawRow, PremiumRow, RiskCapitalRow, SampleMeanRow

ROW_TYPES = (
    PremiumRow,
    RiskCapitalRow,
    ParameterRow,
    SampleMeanRow,
    DrawRow,
    ReserveRow,
    RunOffRow,
    UnderwritingYearRow,
)
# Claims for the scatter plot.
SHOWN_DRAWS = 1024
# A ratio of two means on the same claims needs few of them.
INDEX_DRAWS = 16_384
# Assumed: a fitted mean further than this share from the observed one deserves a warning.
MEAN_GAP = 0.05
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 16_384, "sample_size": 10}


def simulate(model: Model, settings: SimulationSettings) -> StudyResults:
    rows: list[Row] = []
    notices: list[Notice] = []
    means, observed, premiums = {}, {}, {}
    for name, claim_model in model.classes.items():
        means[name] = mean_present_value(name, claim_model, settings, notices)
        observed[name] = claim_model.observed_present_value
        rows += parameter_rows(name, "size", claim_model.size)
        rows += parameter_rows(name, "delay", claim_model.delay)
        rows += parameter_rows(name, "copula", claim_model.copula)
    overall = settings.frequency
    if overall is None:
        years, mature_years = settings.underwriting_years, settings.mature_years
        overall, year_rows = ultimate_frequency(years, mature_years, notices)
        rows += year_rows
    frequencies = {PORTFOLIO: overall} | settings.classes
    for name, frequency in frequencies.items():
        mean = means.get(name, means[PORTFOLIO])
        pure, error = frequency * mean.value, frequency * mean.mc_error
        gross = settings.loading * pure
        rows.append(PremiumRow(name, frequency, mean.value, pure, gross, error, observed.get(name)))
        premiums[name] = Estimate(pure, error)
    policy_count, mix = settings.policy_count or 1, {PORTFOLIO: 1.0}
    if settings.policies:
        policies = read_policies(settings.policies, premiums, settings.loading, notices)
        mix = policies["class_"].value_counts(normalize=True, sort=False).sort_index().to_dict()
        indices = {name: _premium_index(model, name, settings) for name in mix}
        rows += reserve_rows(policies, settings.discount_rate, indices)
        policy_count = settings.policy_count or len(policies)
    portfolio = model.classes[PORTFOLIO]
    book_premium = policy_count * premiums[PORTFOLIO].value
    rows += sample_mean_rows(portfolio, policy_count * overall, book_premium, settings)
    expected_claims = {name: policy_count * mix[name] * frequencies[name] for name in mix}
    volume = policy_count * sum(mix[name] * premiums[name].value for name in mix)
    rows += book_capital_rows(model, expected_claims, volume, settings)
    uniforms = random_stream(settings.seed, "shown").random((SHOWN_DRAWS, 2))
    rows += map(DrawRow, *portfolio.claims(uniforms), *portfolio.copula.dependent(uniforms).T)
    return StudyResults.of(rows, ROW_TYPES, notices)


def _premium_index(model: Model, name: str, settings: SimulationSettings) -> np.ndarray:
    """A class's pure premium on each of DAYS over that of the first (Usta's eq. 5.1)."""
    index = np.ones(len(DAYS))
    for day, factor in sorted(settings.premium_revisions.items()):
        index[day <= DAYS] = factor
    if settings.moving_premium:
        uniforms = np.concatenate(list(sobol_replicates(INDEX_DRAWS, 2, settings.seed, "index")))
        claims = model.classes.get(name, model.classes[PORTFOLIO])
        values = claims.mean_values_on(DAYS, uniforms, settings.discount_rate)
        index *= values / values[0]
    return index


def mean_present_value(
    name: str, model: ClaimModel, settings: SimulationSettings, notices: list[Notice]
) -> Estimate:
    replicates = sobol_replicates(settings.draws, 2, settings.seed, "present value", name)
    rate = settings.discount_rate
    means = np.array([model.mean_present_value(uniforms, rate) for uniforms in replicates])
    mean, observed = float(means.mean()), model.observed_present_value
    gap = mean / observed - 1 if observed else 0.0
    if gap < -MEAN_GAP:
        notices.append(
            warning(
                "fitted_mean_too_low",
                "Class '{entity}': the model's mean present value, {mean:,.6g}, is {gap:.0%} below "
                "that of the claims themselves, {observed:,.6g}, and so is the premium. "
                "`size_margin: empirical` keeps the observed sizes.",
                entity=name,
                mean=mean,
                gap=-gap,
                observed=observed,
            )
        )
    elif gap > MEAN_GAP:
        notices.append(
            warning(
                "fitted_mean_too_high",
                "Class '{entity}': the model's mean present value, {mean:,.6g}, is {gap:.0%} above "
                "that of the claims themselves, {observed:,.6g}, and so is the premium. "
                "`size_margin: empirical` keeps the observed sizes.",
                entity=name,
                mean=mean,
                gap=gap,
                observed=observed,
            )
        )
    return Estimate(mean, standard_error(means))
