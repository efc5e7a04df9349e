"""Capital for every copula, margin, degrees of freedom and matrix (Bermúdez et al., Table 3)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
from scipy.special import ndtri

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.phrases import phrase
from scrflow.core.segments import HEALTH_SEGMENTS
from scrflow.core.tables import Row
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
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.net_result.model import Line, Market, Model
from scrflow.studies.net_result.settings import SimulationSettings
from scrflow.studies.net_result.tables import (
    CorrelationRow,
    GridCapitalRow,
    LineRow,
    SensitivityRow,
)

ROW_TYPES = (GridCapitalRow, LineRow, CorrelationRow, SensitivityRow)
# The regulator's correlations are multiples of this.
CORRELATION_STEP = 0.25
# A cell of the grid: its matrix, and the degrees of freedom of its copula and of its margins.
# None is Gaussian.
Cell = tuple[str, float | None, float | None]
# The sizes at which `scrflow check` simulates.
SMALLEST = {"draws": 1024}


def simulate(model: Model, settings: SimulationSettings) -> StudyResults:
    notices: list[Notice] = []
    markets = {market.entity: market for market in model.markets}
    lines = {line.name for market in model.markets for line in market.lines}
    regions = {find_line(name, lines): sizes for name, sizes in settings.regions.items()}
    settings = settings.model_copy(update={"regions": regions})
    rows = rows_of_each(markets, partial(_market_rows, settings), notices)
    return StudyResults.of(rows, ROW_TYPES, notices)


def _market_rows(
    settings: SimulationSettings, market: Market, notices: list[Notice]
) -> Iterator[Row]:
    calibration, notice = choose_calibration(settings.calibration, market.last_period)
    notices.append(notice)
    if not calibration.figures.health_correlation and not settings.lines_named:
        market = _without_health(market, calibration, notices)
    entity, lines = market.entity, market.lines
    matrices = _matrices(market, calibration, settings.correlation)
    risks = []
    for line in lines:
        regions = settings.regions.get(line.name, {"": 1.0})
        alone = Company(_regional_volumes(line, regions), settings.non_proportional_factor)
        if len(regions) > 1 and line.segment in calibration.figures.undiversified_segments:
            notices.append(
                warning(
                    "regions_not_counted",
                    "The `regions` of '{line}' do not count: {calibration} gives the segment "
                    "{segment} no geographical diversification.",
                    line=line.name,
                    calibration=calibration.name,
                    segment=line.segment,
                )
            )
        risk = segment_risks(alone, calibration)[line.segment]
        risks.append(risk)
        keys = entity, calibration.name, line.name, line.segment
        figures = line.mean, line.deviation, line.premium_volume, line.reserve_volume
        yield LineRow(
            *keys, *figures, float(risk.sigma), float(risk.diversification), float(risk.volume)
        )
    volume = float(sum(risk.volume for risk in risks))
    row = partial(GridCapitalRow.of, entity, volume=volume)
    deviations = np.array([risk.deviation for risk in risks])
    for scenario, matrix in matrices.items():
        sigma = math.sqrt(max(deviations @ matrix @ deviations, 0)) / volume if volume else 0.0
        charge = float(charge_per_volume(sigma, calibration)) * volume
        yield row(scenario, "standard_formula", "formula", "scr", charge)
        for i, j in combinations(range(len(lines)), 2):
            yield CorrelationRow(entity, scenario, lines[i].name, lines[j].name, matrix[i, j])
    for (scenario, *dfs), sample in simulate_grid(market, matrices, settings).items():
        method = "_".join("gaussian" if df is None else f"t{df:g}" for df in dfs)
        copula, margins = ("gaussian" if df is None else "t" for df in dfs)
        cell_row = partial(row, scenario, method, copula=copula, margins=margins)
        for measure in ("var", "tvar"):
            # The draws are of the loss less its exact mean, so no estimate of it is taken off.
            figure = sample.measure(measure, less_mean=False)
            yield cell_row("unexpected", measure, figure, df=dfs[0] or dfs[1])
    yield from _sensitivity_rows(market, matrices["base"])


def _regional_volumes(line: Line, regions: Mapping[str, float]) -> list[Volume]:
    """The line's volumes, split in proportion to `regions`, for eq. 3 of Bermúdez et al."""
    shares = {region: size / sum(regions.values()) for region, size in regions.items()}
    return [
        Volume(
            line.segment,
            PremiumParts(share * line.premium_volume),
            share * line.reserve_volume,
            region,
        )
        for region, share in shares.items()
    ]


def simulate_grid(
    market: Market, matrices: Mapping[str, np.ndarray], settings: SimulationSettings
) -> dict[Cell, LossSample]:
    """The loss less its mean in each cell. All cells share their draws."""
    dfs = sorted(set(settings.degrees_of_freedom))
    models: list[tuple[float | None, float | None]] = [(None, None)]
    for df in dfs:
        models += [(df, None), (None, df), (df, df)]
    deviations = np.array([line.deviation for line in market.lines])
    factors = {scenario: loadings(matrix, deviations) for scenario, matrix in matrices.items()}
    replicates = defaultdict(list)
    entity, dimension = market.entity, len(deviations) + 1
    for uniforms in sobol_replicates(settings.draws, dimension, settings.seed, "grid", entity):
        # Sobol points are best in their first coordinates, so the t's mixing takes the second.
        normals = ndtri(np.delete(uniforms, 1, axis=1))
        scales = {None: 1.0} | {df: mixing(uniforms[:, 1:2], df) for df in dfs}
        for scenario, factor in factors.items():
            correlated = normals @ factor.T
            for copula_df, margin_df in models:
                shocks = with_margins(correlated * scales[copula_df], copula_df, margin_df)
                replicates[scenario, copula_df, margin_df].append(condense(shocks @ deviations))
    return {cell: LossSample.of(condensed) for cell, condensed in replicates.items()}


def _without_health(market: Market, calibration: Calibration, notices: list[Notice]) -> Market:
    """The non-life lines, as in Bermúdez et al. under QIS5. A market of health alone is kept."""
    health = [line.name for line in market.lines if line.segment in HEALTH_SEGMENTS]
    kept = [i for i, line in enumerate(market.lines) if line.segment not in HEALTH_SEGMENTS]
    if not health or not kept:
        return market
    notices.append(
        warning(
            "health_lines_left_out",
            "{entity}: left out, since {calibration} has no health segments: {lines}.",
            entity=market.entity,
            calibration=calibration.name,
            lines=health,
        )
    )
    estimated = np.array(market.estimated)[np.ix_(kept, kept)].tolist()
    return replace(market, lines=[market.lines[i] for i in kept], estimated=estimated)


def _matrices(
    market: Market, calibration: Calibration, stated: Correlation | None
) -> dict[str, np.ndarray]:
    """The correlation matrix (line, line) of each scenario."""
    names = [line.name for line in market.lines]
    matrices = {
        "independent": np.eye(len(names)),
        "base": line_correlation([line.segment for line in market.lines], calibration),
        "comonotonic": np.ones((len(names), len(names))),
    }
    if market.estimated:
        matrices["estimated"] = np.array(market.estimated)
    if stated:
        try:
            matrices["own"] = stated.among([find_line(name, stated.names) for name in names])
        except ScrflowError as error:
            raise ScrflowError(
                phrase("`correlation.names` must hold all of {names:30}.", names=names)
            ) from error
    return matrices


def _sensitivity_rows(market: Market, matrix: np.ndarray) -> Iterator[SensitivityRow]:
    """What raising each correlation adds to the Gaussian model's VaR, in closed form."""
    deviations = np.array([line.deviation for line in market.lines])
    variance = deviations @ matrix @ deviations
    for i, j in combinations(range(len(deviations)), 2):
        raised = min(matrix[i, j] + CORRELATION_STEP, 1.0)
        added = 2 * (raised - matrix[i, j]) * deviations[i] * deviations[j]
        change = ndtri(SOLVENCY_LEVEL) * (math.sqrt(variance + added) - math.sqrt(variance))
        pair = market.lines[i].name, market.lines[j].name
        yield SensitivityRow(market.entity, *pair, matrix[i, j], raised, change)
