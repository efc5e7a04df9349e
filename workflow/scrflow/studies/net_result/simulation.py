"""Capital for every copula, margin, number of degrees of freedom and matrix (the paper's Table
3)."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
from scipy.special import ndtri

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, warning
from scrflow.core.segments import HEALTH_SEGMENTS
from scrflow.data.panel.selection import find_line
from scrflow.models.copulas.elliptical import loadings, mixing, with_margins
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import SOLVENCY_LEVEL, LossSample
from scrflow.models.risk.sobol import sobol_replicates
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import Company, PremiumParts, Volume
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.models.standard_formula.lines import choose_calibration, line_correlation
from scrflow.models.standard_formula.premium_reserve import charge_per_volume, segment_risks
from scrflow.studies.common.results import StudyResults, Tagged, rows_of_each
from scrflow.studies.common.tables import CAPITAL_COLUMNS, capital_row
from scrflow.studies.net_result.model import Market, Model

COLUMNS = {
    "capital": f"{CAPITAL_COLUMNS} copula margins df",
    "lines": "entity calibration line segment mean deviation premium_volume reserve_volume sigma",
    "correlations": "entity scenario line other_line correlation",
    "sensitivities": "entity line other_line correlation raised_to change",
}
CORRELATION_STEP = 0.25
# The degrees of freedom of a copula and of its margins; None is Gaussian.
Cell = tuple[float | None, float | None]
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 1024}


def simulate(model: Model, settings: Mapping[str, Any]) -> StudyResults:
    def rows_of(market: Market, said: list[Notice]) -> Tagged:
        for table, row in _rows(market, settings, said):
            yield table, {"entity": market.entity} | row

    notices: list[Notice] = []
    rows = rows_of_each({each.entity: each for each in model.markets}, rows_of, notices)
    return StudyResults.of(rows, COLUMNS, notices)


def simulate_grid(
    deviations: np.ndarray,
    matrices: Mapping[str, np.ndarray],
    dfs: Sequence[float],
    draws: int,
    seed: int,
    entity: str,
) -> dict[tuple[str, Cell], LossSample]:
    """The loss less its mean in each cell. All cells share their draws."""
    cells: list[Cell] = [(None, None)] + [
        c for df in dfs for c in ((df, None), (None, df), (df, df))
    ]
    factors = {name: loadings(matrix, deviations) for name, matrix in matrices.items()}
    replicates = defaultdict(list)
    for uniforms in sobol_replicates(draws, len(deviations) + 1, seed, "grid", entity):
        normals = ndtri(np.delete(uniforms, 1, axis=1))
        mixes = {None: 1.0} | {df: mixing(uniforms[:, 1:2], df) for df in dfs}
        for name, factor in factors.items():
            correlated = normals @ factor.T
            for copula, margins in cells:
                losses = with_margins(correlated * mixes[copula], copula, margins) @ deviations
                replicates[name, (copula, margins)].append(condense(losses))
    return {key: LossSample.of(own) for key, own in replicates.items()}


def _covered(
    market: Market, calibration: Calibration, named: bool, notices: list[Notice]
) -> Market:
    """Without health under QIS5, as in the paper, unless the study names those lines."""
    kept = [i for i, line in enumerate(market.lines) if line.segment not in HEALTH_SEGMENTS]
    if calibration.figures.health_correlation or named or len(kept) in (0, len(market.lines)):
        return market
    health = [line.name for line in market.lines if line.segment in HEALTH_SEGMENTS]
    notices.append(
        warning(
            f"{market.entity}: left out, since {calibration.name} has no health segments: "
            f"{listing(health)}."
        )
    )
    estimated = np.array(market.estimated)[np.ix_(kept, kept)].tolist()
    return replace(market, lines=[market.lines[i] for i in kept], estimated=estimated)


def _matrices(
    market: Market, calibration: Calibration, own: Mapping[str, Any] | None
) -> dict[str, np.ndarray]:
    names = [line.name for line in market.lines]
    matrices = {
        "independent": np.eye(len(names)),
        "base": line_correlation([line.segment for line in market.lines], calibration),
        "comonotonic": np.ones((len(names), len(names))),
    }
    if market.estimated:
        matrices["estimated"] = np.array(market.estimated)
    if own:
        try:
            matrices["own"] = Correlation(**own).among(
                [find_line(name, own["names"]) for name in names]
            )
        except ScrflowError as error:
            raise ScrflowError(
                f"`correlation.names` must hold all of {listing(names, most=30)}."
            ) from error
    return matrices


def _rows(market: Market, settings: Mapping[str, Any], notices: list[Notice]) -> Tagged:
    calibration, said = choose_calibration(settings["calibration"], market.last_period)
    notices.append(said)
    market = _covered(market, calibration, settings["lines_named"], notices)
    matrices, lines = _matrices(market, calibration, settings["correlation"]), market.lines
    risks = []
    for line in lines:
        alone = Company(
            [Volume(line.segment, PremiumParts(line.premium_volume), line.reserve_volume)],
            settings["non_proportional_factor"],
        )
        risks.append(segment_risks(alone, calibration)[line.segment])
        yield (
            "lines",
            vars(line)
            | {"calibration": calibration.name, "line": line.name, "sigma": float(risks[-1].sigma)},
        )
    volume = float(sum(risk.volume for risk in risks))
    spreads = np.array([risk.deviation for risk in risks])
    deviations = np.array([line.deviation for line in lines])
    grid = simulate_grid(
        deviations,
        matrices,
        sorted(set(settings["degrees_of_freedom"])),
        settings["draws"],
        settings["seed"],
        market.entity,
    )
    for scenario, matrix in matrices.items():
        sigma = math.sqrt(max(spreads @ matrix @ spreads, 0)) / volume if volume else 0.0
        charge = float(charge_per_volume(sigma, calibration)) * volume
        yield (
            "capital",
            capital_row(
                market.entity, scenario, "standard_formula", "formula", "scr", charge, volume
            ),
        )
        for i, j in combinations(range(len(lines)), 2):
            yield (
                "correlations",
                {
                    "scenario": scenario,
                    "line": lines[i].name,
                    "other_line": lines[j].name,
                    "correlation": matrix[i, j],
                },
            )
    for (scenario, cell), sample in grid.items():
        method = "_".join("gaussian" if df is None else f"t{df:g}" for df in cell)
        kinds = dict(
            zip(
                ("copula", "margins"),
                ("gaussian" if df is None else "t" for df in cell),
                strict=True,
            )
        )
        for measure in ("var", "tvar"):
            # The draws are of the loss less its exact mean, so no estimate of it is taken off.
            row = capital_row(
                market.entity,
                scenario,
                method,
                "unexpected",
                measure,
                sample.measure(measure, less_mean=False),
                volume,
            )
            yield "capital", row | kinds | {"df": cell[0] or cell[1]}
    yield from _sensitivities(market, matrices["base"], deviations)


def _sensitivities(market: Market, matrix: np.ndarray, deviations: np.ndarray) -> Tagged:
    """In closed form, for the Gaussian copula with Gaussian margins."""
    variance = deviations @ matrix @ deviations
    for i, j in combinations(range(len(deviations)), 2):
        raised = min(matrix[i, j] + CORRELATION_STEP, 1.0)
        more = 2 * (raised - matrix[i, j]) * deviations[i] * deviations[j]
        change = ndtri(SOLVENCY_LEVEL) * (math.sqrt(variance + more) - math.sqrt(variance))
        pair = {"line": market.lines[i].name, "other_line": market.lines[j].name}
        yield (
            "sensitivities",
            pair | {"correlation": matrix[i, j], "raised_to": raised, "change": change},
        )
