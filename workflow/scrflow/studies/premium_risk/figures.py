"""Which figures a premium_risk study has, and their captions."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from scrflow.core.naming import file_key
from scrflow.core.storage import from_document
from scrflow.core.tables import Tables
from scrflow.models.copulas.results import Vine
from scrflow.report.bars import Bar, plot_waterfall
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.money import Money
from scrflow.report.ratio_plots import plot_ratios
from scrflow.studies.common.labels import method_colours, method_name
from scrflow.studies.common.loss_plots import plot_loss_distribution
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.series_plots import plot_correlograms, plot_fans, plot_pit
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings
from scrflow.studies.premium_risk.vine_plots import plot_contours, plot_pairs, plot_trees

LINES_PER_PAGE = 6
MOST_PAIRED_LINES = 7
BRIDGE_STEPS = {
    "sarima": "SARIMA",
    "model": "Which model",
    "parameter": "Size of the shocks",
    "tail": "Heavy tails, large losses",
    "dependence": "Dependence",
}
CAPTIONS = {
    "loss-ratios": "Loss ratios of each line. The dotted line marks 100%.",
    "correlograms": "Autocorrelations and partial autocorrelations by lag: of the training "
    "periods' loss ratios and their differences, and of the SARIMA residuals.",
    "forecasts": "Recent loss ratios (black) and each method's projection: its median, and bands "
    "that hold 50%, 90% and 99% of outcomes.",
    "residual-pairs": "{method}: pairs of residuals{of_which}, with Kendall's tau.",
    "vine-trees": "{method}: the vine's first trees. Under each node stands the copula that joins "
    "it to the node it branches from; 1, 2 | 3 means lines 1 and 2 given line 3.",
    "vine-contours": "{method}: densities of the strongest edges with standard normal margins. "
    "Lines are numbered as in the trees, the first of a pair along the horizontal axis.",
    "bridge": "From the SARIMA figure to the calibrated one, adding one uncertainty at a time. The "
    "split depends on this order, and each step carries Monte Carlo error (bridge.csv).",
    "pit": "Where the outcomes fell in their forecasts (PIT). Sound forecasts give a flat "
    "histogram; a U means that they were too narrow, a hump too wide.",
    "loss-distribution": "The simulated loss on both bases, with each method's capital. Where a "
    "curve crosses a vertical line, read off that formula's chance of ruin.",
}


def drawings(results: StudyResults, settings: PremiumRiskReportSettings) -> Iterator[Drawing]:
    """`results.models` must hold the vines, unless there are too many entities to draw them."""
    entities, money = by_entity(results.tables, settings.unit)
    for entity, tables in entities.items():
        yield from _series(entity, tables)
        if len(entities) <= MOST_WITH_VINE_FIGURES:
            methods = list(tables["kendall"]["method"].unique())  # none, for a single line
            # The calibrated vine is Gaussian throughout, so that it shows little.
            if len(methods) > 1 and "calibrated" in methods:
                methods.remove("calibrated")
            for method in methods:
                path = f"models/{file_key(entity)}/vine-{method}.json"
                vine = from_document(results.models[path], Vine, path)
                yield from _dependence(entity, method, vine, tables)
        yield from _capital(entity, tables, money)


def _drawing(
    entity: str, topic: str, plot: Callable[[], Figure], part: str = "", **words: str
) -> Drawing:
    """`words` fill the topic's caption."""
    return Drawing(entity, topic, CAPTIONS[topic].format(**words), plot, part)


def _series(entity: str, tables: Tables) -> Iterator[Drawing]:
    ratios, lines = tables["loss_ratios"], list(tables["volumes"]["line"])
    yield _drawing(entity, "loss-ratios", partial(plot_ratios, ratios, "loss_ratio", "Loss ratio"))
    for first in range(0, len(lines), LINES_PER_PAGE):
        page = lines[first : first + LINES_PER_PAGE]
        part = str(first // LINES_PER_PAGE + 1) if len(lines) > LINES_PER_PAGE else ""
        if len(tables["sarima"]):
            transform = tables["sarima"]["transform"].iloc[0]
            rows = rows_where(tables["correlograms"], line=page, transform=transform)
            yield _drawing(entity, "correlograms", partial(plot_correlograms, rows), part)
        forecasts = rows_where(tables["forecasts"], line=page)
        yield _drawing(entity, "forecasts", partial(plot_fans, ratios, forecasts), part)


def _dependence(entity: str, method: str, vine: Vine, tables: Tables) -> Iterator[Drawing]:
    lines = list(tables["volumes"]["line"])
    largest = sorted(tables["volumes"].nlargest(MOST_PAIRED_LINES, "volume")["line"])
    residuals = rows_where(tables["residuals"], method=method)
    wide = residuals.pivot(index="period", columns="line", values="residual").reindex(
        columns=largest
    )
    kendall = rows_where(tables["kendall"], method=method)
    of_which = f" of the {len(largest)} largest lines" if len(largest) < len(lines) else ""
    drawing = partial(_drawing, entity, part=method, method=method_name(method))
    yield drawing("residual-pairs", partial(plot_pairs, wide, kendall), of_which=of_which)
    yield drawing("vine-trees", partial(plot_trees, vine.edges, lines))
    if any(edge.family != "indep" for edge in vine.edges):
        yield drawing("vine-contours", partial(plot_contours, vine, lines))


def _capital(entity: str, tables: Tables, money: Money) -> Iterator[Drawing]:
    """The capital, and the evidence for it."""
    bridge, backtest = tables["bridge"], tables["backtest_forecasts"]
    if len(bridge):
        steps = bridge.itertuples()
        bars = [Bar(BRIDGE_STEPS[row.step], row.change, row.step == "sarima") for row in steps]
        bars.append(Bar("Calibrated", bridge["value"].iloc[-1], is_total=True))
        yield _drawing(entity, "bridge", partial(plot_waterfall, bars, money))
    if len(backtest):
        colours = method_colours(tables["forecasts"]["method"])
        yield _drawing(entity, "pit", partial(plot_pit, backtest, colours))
    capital = rows_where(tables["capital"], scenario="base")
    plot = partial(plot_loss_distribution, tables["loss_distribution"], capital, money)
    yield _drawing(entity, "loss-distribution", plot)
