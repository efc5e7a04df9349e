"""Premiums by class, risk capital from the means of samples, and the reserve for underpricing."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from scrflow.core.notices import Notice, warning
from scrflow.core.streams import random_stream
from scrflow.models.risk.measures import Estimate, standard_error, tail_value_at_risk, value_at_risk
from scrflow.models.risk.sobol import sobol_replicates
from scrflow.studies.common.results import StudyResults, Tagged
from scrflow.studies.common.tables import CAPITAL_COLUMNS, capital_row
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel, Model, present_values
from scrflow.studies.pure_premium.reserve import read_policies, reserve_rows

COLUMNS = {
    "premium": "class frequency mean_present_value pure_premium gross_premium "
    "mc_error observed_present_value",
    "capital": f"{CAPITAL_COLUMNS} level",
    "parameters": "entity variable family parameter value",
    "sample_means": "sample mean_present_value",
    "draws": "size delay size_level delay_level",
    "reserves": "policy class unloaded_premium pure_premium reserve mc_error",
    "reserve_run_off": "day policies reserve mc_error",
}
SHOWN_DRAWS, BOOTSTRAPS = 1024, 200
# A fitted mean further than this from the observed one is warned of.
MEAN_GAP = 0.05
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 16_384, "sample_size": 10}


def simulate(model: Model, settings: Mapping[str, Any]) -> StudyResults:
    notices: list[Notice] = []
    means = {
        name: _mean_present_value(name, own, settings, notices)
        for name, own in model.classes.items()
    }
    rows, premiums = list(_parameters(model, settings["seed"])), {}
    for name, frequency in ({PORTFOLIO: settings["frequency"]} | settings["classes"]).items():
        mean = means.get(name, means[PORTFOLIO])
        premiums[name] = pure = Estimate(frequency * mean.value, frequency * mean.mc_error)
        observed = model.classes[name].observed_present_value if name in model.classes else None
        values = (
            name,
            frequency,
            mean.value,
            pure.value,
            settings["loading"] * pure.value,
            pure.mc_error,
            observed,
        )
        rows.append(("premium", dict(zip(COLUMNS["premium"].split(), values, strict=True))))
    count = settings["policy_count"] or 1
    if settings["policies"]:
        policies = read_policies(settings["policies"], premiums, settings["loading"], notices)
        rows += reserve_rows(policies, settings["discount_rate"])
        count = settings["policy_count"] or len(policies)
    rows += _risk_capital(model.classes[PORTFOLIO], count, premiums[PORTFOLIO].value, settings)
    return StudyResults.of(rows, COLUMNS, notices)


def _mean_present_value(
    name: str, model: ClaimModel, settings: Mapping[str, Any], notices: list[Notice]
) -> Estimate:
    uniforms = sobol_replicates(settings["draws"], 2, settings["seed"], "present value", name)
    means = np.array(
        [present_values(*model.claims(each), settings["discount_rate"]).mean() for each in uniforms]
    )
    observed = model.observed_present_value
    if observed and abs(gap := means.mean() / observed - 1) > MEAN_GAP:
        notices.append(
            warning(
                f"Class '{name}': the model's mean present value, {means.mean():,.6g}, is "
                f"{abs(gap):.0%} {'below' if gap < 0 else 'above'} that of the claims themselves, "
                f"{observed:,.6g}, and so is the premium. `size_margin: empirical` keeps the "
                "observed sizes."
            )
        )
    return Estimate(float(means.mean()), standard_error(means))


def _parameters(model: Model, seed: int) -> Tagged:
    for name, own in model.classes.items():
        for variable, margin in (("size", own.size), ("delay", own.delay)):
            for parameter, value in margin.named_parameters().items():
                yield (
                    "parameters",
                    {
                        "entity": name,
                        "variable": variable,
                        "family": margin.family,
                        "parameter": parameter,
                        "value": value,
                    },
                )
        yield from (("parameters", {"entity": name} | row) for row in own.copula.parameter_rows())
    whole = model.classes[PORTFOLIO]
    uniforms = random_stream(seed, "shown").random((SHOWN_DRAWS, 2))
    for values in zip(*whole.claims(uniforms), *whole.copula.dependent(uniforms).T, strict=True):
        yield "draws", dict(zip(COLUMNS["draws"].split(), values, strict=True))


def _risk_capital(
    model: ClaimModel, policies: int, pure_premium: float, settings: Mapping[str, Any]
) -> Tagged:
    """Usta's Table 4.5. Sobol points would even out the very spread that is measured here."""
    stream, level = random_stream(settings["seed"], "samples"), settings["level"]
    means = np.array(
        [
            present_values(
                *model.claims(stream.random((settings["sample_size"], 2))),
                settings["discount_rate"],
            ).mean()
            for _ in range(settings["samples"])
        ]
    )
    yield from (
        ("sample_means", {"sample": n, "mean_present_value": m}) for n, m in enumerate(means, 1)
    )
    ones, claims = np.ones(len(means)), settings["frequency"] * policies
    resamples = np.sort(stream.choice(means, (BOOTSTRAPS, len(means))))
    statistics: dict[str, Callable[[np.ndarray], float]] = {
        "mean": lambda values: float(values.mean()),
        "sd": lambda values: float(values.std(ddof=1)),
        "var": lambda values: value_at_risk(values, ones, level),
        "tvar": lambda values: tail_value_at_risk(values, ones, level),
    }
    for measure, statistic in statistics.items():
        values = np.array([(statistic(each), each.mean()) for each in (np.sort(means), *resamples)])
        bases = {"mean_present_value": (values[:, 0], 0.0)}
        if measure in ("var", "tvar"):
            bases["unexpected"] = (claims * (values[:, 0] - values[:, 1]), policies * pure_premium)
        for basis, (own, volume) in bases.items():
            estimate = Estimate(float(own[0]), float(own[1:].std(ddof=1)))
            row = capital_row(PORTFOLIO, "base", "sample_means", basis, measure, estimate, volume)
            yield "capital", row | {"level": level}
