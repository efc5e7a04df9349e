"""The move of a combined_ratio study: the VaR of the net loss, by the chosen copula."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from scrflow.models.risk.measures import Estimate
from scrflow.studies.combined_ratio.fitting import fit
from scrflow.studies.combined_ratio.model import Model, Portfolio
from scrflow.studies.combined_ratio.settings import CombinedRatioStudy
from scrflow.studies.combined_ratio.simulation import simulate_loss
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
from scrflow.studies.common.stored_result import Keys, StoredResult, study_of


def headlines(result: StoredResult) -> dict[str, Estimate]:
    return stored_figures(result.table("capital"), method="copula", basis="net_loss", measure="var")


def route(comparison: Comparison) -> Route:
    has_data = [bool(result.keys["data"]) for result in (comparison.before, comparison.after)]
    if all(has_data):
        return refitting_route(comparison, {"panel": panel_source(comparison)}, _headline, _volumes)
    return Route() if any(has_data) else _route_of_parameters(comparison)


def _route_of_parameters(comparison: Comparison) -> Route:
    """Given distributions are settings. The volumes of other lines need those lines' too."""
    before, after = comparison.before, comparison.after
    old, new = (
        next(each for each in result.model(Model).portfolios if each.entity == comparison.entity)
        for result in (before, after)
    )
    volumes = {line: size / comparison.factor for line, size in _volumes_of(new).items()}

    def earlier_with(volumes: Volumes) -> Estimate:
        return comparison.converted(_simulated(before.keys, old, volumes))

    same_lines = volumes.keys() == _volumes_of(old).keys()
    resized = partial(earlier_with, volumes) if same_lines else None
    stages = [
        Stage(VOLUME, volumes != _volumes_of(old), resized),
        Stage(NEW_DATA, False),
        Stage(RESTATEMENTS, False),
        Stage(SETTINGS, keys_differ(before.keys, after.keys), partial(_simulated, after.keys, new)),
    ]
    return Route(partial(earlier_with, {}), stages)


def _fitted(keys: Keys, panel: pd.DataFrame) -> Portfolio:
    study = study_of(for_lines(keys, set(panel["line"])), CombinedRatioStudy)
    # A column that the data lacks is empty on the way.
    model, _ = fit(StudyData(panel.dropna(axis="columns", how="all"), Path()), study.for_fit())
    return model.portfolios[0]


def _volumes_of(portfolio: Portfolio) -> Volumes:
    return {line.name: line.premium + line.reserve for line in portfolio.lines}


def _volumes(keys: Keys, data: Data) -> Volumes:
    return _volumes_of(_fitted(keys, data["panel"]))


def _headline(keys: Keys, data: Data, volumes: Volumes) -> Estimate:
    return _simulated(keys, _fitted(keys, data["panel"]), volumes)


def _simulated(keys: Keys, portfolio: Portfolio, volumes: Volumes | None = None) -> Estimate:
    if volumes:
        # The loss depends only on the sum of a line's premium and reserve.
        lines = [replace(line, premium=volumes[line.name], reserve=0.0) for line in portfolio.lines]
        portfolio = replace(portfolio, lines=lines)
    sample = simulate_loss(portfolio, portfolio.copula, keys["draws"], keys["seed"])
    return sample.measure("var", less_mean=False)
