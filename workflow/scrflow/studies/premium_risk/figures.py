"""Which figures a premium_risk study has, and their captions."""

from collections.abc import Iterator
from functools import partial

from scrflow.core.storage import load
from scrflow.core.tables import Tables
from scrflow.models.copulas.results import VineCheck
from scrflow.pipeline.left_out import left_out_reason
from scrflow.report.bars import Bar, plot_waterfall
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.money import Money
from scrflow.report.ratio_plots import plot_ratios
from scrflow.studies.common.labels import METHOD_NAMES
from scrflow.studies.common.loss_plots import plot_loss_distribution
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.series_plots import plot_correlograms, plot_fans, plot_pit
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings
from scrflow.studies.premium_risk.vine_plots import plot_contours, plot_pairs, plot_trees

LINES_PER_PAGE = 6
MOST_PAIRED_LINES = 7
STEPS = {
    "sarima": "SARIMA",
    "model": "Which model",
    "parameter": "Its parameters",
    "tail": "Heavy and skewed shocks",
    "dependence": "Dependence",
}


def drawings(results: StudyResults, settings: PremiumRiskReportSettings) -> Iterator[Drawing]:
    tables = results.tables
    entities, money = by_entity(tables, settings.unit)
    details = settings.details if len(entities) <= MOST_WITH_VINE_FIGURES else []
    checks = [load(path, VineCheck) for path in details if not left_out_reason(path)]
    for entity, own in entities.items():
        yield Drawing(
            entity,
            "loss-ratios",
            "Loss ratios of each line. The dotted line marks 100%.",
            partial(plot_ratios, own["loss_ratios"], "loss_ratio", "Loss ratio"),
        )
        yield from _paged(entity, own)
        methods = list(own["forecasts"]["method"].unique())
        # The calibrated model blends many vines, so that one of them shows little.
        drawn = [method for method in methods if method != "calibrated"] or methods
        for check in checks:
            if check.entity == entity and check.taus and check.method in drawn:
                yield from _dependence(check, own)
        yield from _evidence(entity, own, money)
        capital = rows_where(own["capital"], scenario="base")
        yield Drawing(
            entity,
            "loss-distribution",
            "The simulated loss on both bases, with each method's capital. Where a curve crosses "
            "a vertical line, read off that formula's chance of ruin.",
            partial(plot_loss_distribution, own["loss_distribution"], capital, money),
        )


def _evidence(entity: str, own: Tables, money: Money) -> Iterator[Drawing]:
    if len(bridge := own["bridge"]):
        bars = [
            Bar(STEPS[row.step], row.change, row.step == "sarima") for row in bridge.itertuples()
        ]
        yield Drawing(
            entity,
            "bridge",
            "From the SARIMA figure to the calibrated one, adding one uncertainty at a time. The "
            "split depends on this order, and each step carries Monte Carlo error (bridge.csv).",
            partial(
                plot_waterfall, [*bars, Bar("Calibrated", bridge["value"].iloc[-1], True)], money
            ),
        )
    if len(forecasts := own["backtest_forecasts"]):
        yield Drawing(
            entity,
            "pit",
            "Where the outcomes fell in their forecasts (PIT). Sound forecasts give a flat "
            "histogram; a U means that they were too narrow, a hump too wide.",
            partial(plot_pit, forecasts),
        )


def _paged(entity: str, own: Tables) -> Iterator[Drawing]:
    lines, transforms = list(own["volumes"]["line"]), own["sarima"]["transform"]
    for first in range(0, len(lines), LINES_PER_PAGE):
        page = lines[first : first + LINES_PER_PAGE]
        part = str(first // LINES_PER_PAGE + 1) if len(lines) > LINES_PER_PAGE else ""
        for transform in transforms[:1]:
            yield Drawing(
                entity,
                "correlograms",
                "Autocorrelations and partial autocorrelations by lag: of the training "
                "periods' loss ratios and their differences, and of the SARIMA residuals.",
                partial(
                    plot_correlograms,
                    rows_where(own["correlograms"], line=page, transform=transform),
                ),
                part,
            )
        yield Drawing(
            entity,
            "forecasts",
            "Recent loss ratios (black) and each method's projection: its median, and bands that "
            "hold 50%, 90% and 99% of outcomes.",
            partial(plot_fans, own["loss_ratios"], rows_where(own["forecasts"], line=page)),
            part,
        )


def _dependence(check: VineCheck, own: Tables) -> Iterator[Drawing]:
    name, volumes = METHOD_NAMES[check.method], own["volumes"]
    lines = list(volumes["line"])
    largest = sorted(volumes.nlargest(MOST_PAIRED_LINES, "volume")["line"])
    residuals = rows_where(own["residuals"], method=check.method)
    wide = residuals.pivot(index="period", columns="line", values="residual").dropna()[largest]
    which = f" of the {len(largest)} largest lines" if len(largest) < len(lines) else ""
    drawing = partial(Drawing, check.entity, part=check.method)
    yield drawing(
        "residual-pairs",
        f"{name}: pairs of residuals{which}, with Kendall's tau.",
        partial(plot_pairs, wide, {tau.lines: tau.observed for tau in check.taus}),
    )
    yield drawing(
        "vine-trees",
        f"{name}: the vine's first trees. Under each node stands the copula that joins it to the "
        "node it branches from; 1, 2 | 3 means lines 1 and 2 given line 3.",
        partial(plot_trees, check.vine.edges, lines),
    )
    if check.contours:
        yield drawing(
            "vine-contours",
            f"{name}: densities of the strongest edges with standard normal margins. Lines are "
            "numbered as in the trees, the first of a pair along the horizontal axis.",
            partial(plot_contours, check.contours, lines),
        )
