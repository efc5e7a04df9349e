"""The move of the portfolio's pure premium. It is for one policy, so volume plays no part."""

from functools import partial

from scrflow.models.risk.measures import Estimate
from scrflow.studies.common.move import (
    NEW_DATA,
    RESTATEMENTS,
    SETTINGS,
    VOLUME,
    Comparison,
    Route,
    Stage,
    keys_differ,
)
from scrflow.studies.common.move_data import read_alike
from scrflow.studies.common.stored_result import StoredResult, study_of
from scrflow.studies.pure_premium.frequency import ultimate_frequency
from scrflow.studies.pure_premium.model import PORTFOLIO, Model
from scrflow.studies.pure_premium.settings import PurePremiumStudy
from scrflow.studies.pure_premium.simulation import mean_present_value

FIT_KEYS = ("parameters", "size_margin", "delay_margin", "copula")


def headlines(result: StoredResult) -> dict[str, Estimate]:
    row = result.table("premium").set_index("class").loc[PORTFOLIO]
    return {PORTFOLIO: Estimate(float(row["pure_premium"]), float(row["mc_error"]))}


def route(comparison: Comparison) -> Route:
    """The claims are not stored, so new ones cannot be told from restated ones."""
    before, after = comparison.before, comparison.after
    old, new = (study_of(result.keys, PurePremiumStudy) for result in (before, after))
    same_reading = read_alike(before.keys["data"], after.keys["data"])
    same_fit = same_reading and all(before.keys[key] == after.keys[key] for key in FIT_KEYS)
    new_claims = _claim_files(before) != _claim_files(after)
    estimated = bool(old.underwriting_years and new.underwriting_years)
    new_counts = estimated and old.underwriting_years != new.underwriting_years
    counts = {"underwriting_years": new.underwriting_years} if new_counts else {}

    def earlier_model(study: PurePremiumStudy) -> Estimate:
        return comparison.converted(_headline(before, study))

    with_data = None
    if not new_claims:
        with_data = partial(earlier_model, old.model_copy(update=counts))
    elif same_fit:
        with_data = partial(_headline, after, old.model_copy(update=counts))
    new_settings = not same_reading or keys_differ(before.keys, after.keys, *counts)
    stages = [
        Stage(VOLUME, False),
        Stage(NEW_DATA, new_claims or new_counts),
        Stage(RESTATEMENTS, new_claims or new_counts, with_data),
        Stage(SETTINGS, new_settings, partial(_headline, after, new)),
    ]
    return Route(partial(earlier_model, old), stages)


def _claim_files(result: StoredResult) -> set[str]:
    policies = (result.keys["policies"] or {}).get("path")
    is_shared = policies == (result.keys["data"] or {}).get("path")
    return {checksum for file, checksum in result.inputs.items() if is_shared or file != policies}


def _headline(fitted: StoredResult, study: PurePremiumStudy) -> Estimate:
    claims = fitted.model(Model).classes[PORTFOLIO]
    mean = mean_present_value(PORTFOLIO, claims, study.for_simulation(), [])
    frequency = study.frequency
    if frequency is None:
        frequency, _ = ultimate_frequency(study.underwriting_years, study.mature_years, [])
    return Estimate(frequency * mean.value, frequency * mean.mc_error)
