"""Premiums by class, risk capital from the means of samples, and the reserve for underpricing."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from scrflow.core.notices import Notice, warning
from scrflow.core.streams import random_stream
from scrflow.core.tables import Row
from scrflow.models.risk.measures import Estimate, standard_error, tail_value_at_risk, value_at_risk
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
# Claims for the scatter plot, and resamples for the risk capital's Monte Carlo error.
SHOWN_DRAWS, BOOTSTRAPS = 1024, 200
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
    rows += _risk_capital_rows(
        portfolio, policy_count, overall, premiums[PORTFOLIO].value, settings
    )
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


def _risk_capital_rows(
    model: ClaimModel,
    policy_count: int,
    frequency: float,
    pure_premium: float,
    settings: SimulationSettings,
) -> Iterator[Row]:
    """Usta's Table 4.5. Sobol points would even out the very spread that is measured here."""
    stream, level = random_stream(settings.seed, "samples"), settings.level
    means = np.empty(settings.samples)
    for index in range(settings.samples):
        uniforms = stream.random((settings.sample_size, 2))
        means[index] = model.mean_present_value(uniforms, settings.discount_rate)
        yield SampleMeanRow(index + 1, means[index])
    # The sorted means themselves, and then each of their resamples.
    samples = [np.sort(means), *np.sort(stream.choice(means, (BOOTSTRAPS, len(means))))]
    centres = np.array([sample.mean() for sample in samples])
    statistics: dict[str, Callable[[np.ndarray], float]] = {
        "mean": np.mean,
        "sd": lambda sample: sample.std(ddof=1),
        "var": partial(value_at_risk, counts=np.ones(len(means)), level=level),
        "tvar": partial(tail_value_at_risk, counts=np.ones(len(means)), level=level),
    }
    row = partial(RiskCapitalRow.of, PORTFOLIO, "base", "sample_means", level=level)
    for measure, statistic in statistics.items():
        values = np.array([statistic(sample) for sample in samples])
        yield row("mean_present_value", measure, _bootstrapped(values), volume=0.0)
        if measure in ("var", "tvar"):
            capital = _bootstrapped(frequency * policy_count * (values - centres))
            yield row("unexpected", measure, capital, volume=policy_count * pure_premium)


def _bootstrapped(values: np.ndarray) -> Estimate:
    """The first value is the sample's own statistic; its resamples' follow and give the error."""
    return Estimate(float(values[0]), float(values[1:].std(ddof=1)))
