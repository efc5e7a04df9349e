"""The move of a net_result study: the VaR of the Gaussian model with the regulator's matrix."""

from pathlib import Path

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
from scrflow.studies.common.move_route import (
    Data,
    Volumes,
    for_lines,
    panel_source,
    refitting_route,
)
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.stored_result import (
    Keys,
    StoredResult,
    require_stored_calibration,
    study_of,
)
from scrflow.studies.net_result.fitting import fit
from scrflow.studies.net_result.settings import NetResultStudy
from scrflow.studies.net_result.simulation import simulate

HEADLINE = {"method": "gaussian_gaussian", "basis": "unexpected", "measure": "var"}
# None of these changes the headline, and some name lines that the data may lack on the way.
HEADLINE_ONLY: Keys = {
    "degrees_of_freedom": [],
    "correlation": None,
    "regions": {},
    "reserve_volumes": {},
}


def headlines(result: StoredResult) -> dict[str, Estimate]:
    return stored_figures(result.table("capital"), **HEADLINE)


def route(comparison: Comparison) -> Route:
    """Its deviations are amounts, so a new period's volume cannot be told from its data."""
    before, after = comparison.before.keys, comparison.after.keys
    if before["data"] and after["data"]:
        return refitting_route(comparison, {"panel": panel_source(comparison)}, _headline, None)
    if before["data"] or after["data"]:
        return Route()
    new_settings = keys_differ(before, after) or comparison.calibration_edited
    stages = [
        Stage(VOLUME, _premiums(before) != _premiums(after)),
        Stage(NEW_DATA, False),
        Stage(RESTATEMENTS, False),
        Stage(SETTINGS, new_settings, lambda: _headline(after, {}, {})),
    ]
    return Route(lambda: comparison.converted(_headline(before, {}, {})), stages)


def _premiums(keys: Keys) -> dict[str, float]:
    return {name: line["earned_premium"][0] for name, line in keys["parameters"]["lines"].items()}


def _headline(keys: Keys, data: Data, volumes: Volumes) -> Estimate:
    require_stored_calibration(keys)
    panel = data.get("panel")
    if panel is not None:
        # A column that the data lacks is empty on the way.
        keys, panel = for_lines(keys, set(panel["line"])), panel.dropna(axis="columns", how="all")
    study = study_of(keys | HEADLINE_ONLY, NetResultStudy)
    model, _ = fit(StudyData(panel, Path()), study.for_fit())
    capital = simulate(model, study.for_simulation()).tables["capital"]
    (figure,) = stored_figures(capital, **HEADLINE).values()
    return figure
