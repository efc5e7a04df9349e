"""The move of a dfa study: the VaR of the first year's fall in own funds."""

from functools import partial

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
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
    stored_figures,
)
from scrflow.studies.common.stored_result import (
    Keys,
    StoredResult,
    require_stored_calibration,
    study_of,
)
from scrflow.studies.dfa.basis import prepare
from scrflow.studies.dfa.first_year import simulate_falls
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.settings import DfaStudy
from scrflow.studies.dfa.settings_parts import Stress

# The files are in the stored model, and the rest does not change the headline.
HEADLINE_ONLY: Keys = {"grid": {}, "scenarios": {}, "history": None}
LINE_VOLUMES = ("premium", "policies", "growth")
# The opening position, which is the study's data together with its files.
POSITION = ("first_year", "balance_sheet", "large_exposures", "catastrophe_charge")
LINE_POSITION = ("reserve", "unearned", "reinsured_share", "exposures", "scenario_losses")


def headlines(result: StoredResult) -> dict[str, Estimate]:
    return stored_figures(result.table("capital"), method="dfa", basis="own_funds", measure="var")


def route(comparison: Comparison) -> Route:
    before, after = comparison.before, comparison.after
    old, new = (_keys(result) for result in (before, after))
    if comparison.factor != 1 or old["lines"].keys() != new["lines"].keys():
        raise ScrflowError(
            phrase("Two plans with different lines or units cannot be mixed in one balance sheet.")
        )
    resized = _with_todays(old, new, (), LINE_VOLUMES)
    updated = _with_todays(resized, new, POSITION, LINE_POSITION)
    old_model, new_model = before.model(DfaModel), after.model(DfaModel)
    # Today's model serves the earlier settings only if they fit it to the same sources.
    same_fit = _sources(before.keys) == _sources(after.keys)
    new_files = not comparison.same_files and old_model != new_model
    with_data = None
    if same_fit or not new_files:
        with_data = partial(_headline, updated, new_model if new_files else old_model)
    has_new_data, is_later = updated != resized or new_files, old["first_year"] != new["first_year"]
    # Triangles and histories are not stored, so their new rows cannot be told from restated ones.
    is_restated = new_files or (has_new_data and not is_later)
    new_settings = keys_differ(updated, new) or not same_fit or comparison.calibration_edited
    stages = [
        Stage(VOLUME, resized != old, partial(_headline, resized, old_model)),
        Stage(NEW_DATA, is_later, None if is_restated else with_data),
        Stage(RESTATEMENTS, is_restated, with_data),
        Stage(SETTINGS, new_settings, partial(_headline, new, new_model)),
    ]
    return Route(partial(_headline, old, old_model), stages)


def _keys(result: StoredResult) -> Keys:
    return study_of(result.keys | HEADLINE_ONLY, DfaStudy).model_dump(mode="json")


def _sources(keys: Keys) -> tuple[object, ...]:
    return bool(keys["history"]), {name: line["pattern"] for name, line in keys["lines"].items()}


def _with_todays(old: Keys, new: Keys, keys: tuple[str, ...], of_lines: tuple[str, ...]) -> Keys:
    lines = {
        name: line | {key: new["lines"][name][key] for key in of_lines}
        for name, line in old["lines"].items()
    }
    return old | {key: new[key] for key in keys} | {"lines": lines}


def _headline(keys: Keys, model: DfaModel) -> Estimate:
    require_stored_calibration(keys)
    settings = study_of(keys, DfaStudy).for_simulation()
    falls = simulate_falls(prepare(settings, model, []), {"base": Stress()}, settings.draws)
    return falls["base"].measure("var", less_mean=False)
