"""Which figures a premium_risk study has, and their captions."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from scrflow.core.naming import file_key
from scrflow.core.phrases import phrase
from scrflow.core.storage import from_document
from scrflow.core.tables import Tables
from scrflow.models.copulas.results import Vine
from scrflow.report.bars import Bar, plot_waterfall
from scrflow.report.formats import rows_where
from scrflow.report.gallery import Drawing
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.report.ratio_plots import plot_ratios
from scrflow.studies.common.labels import method_colours, method_name
from scrflow.studies.common.loss_plots import plot_loss_distribution
from scrflow.studies.common.paper_plots import paper_drawings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.paper import board_paper
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.series_plots import plot_correlograms, plot_fans, plot_pit
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings
from scrflow.studies.premium_risk.vine_plots import plot_contours, plot_pairs, plot_trees

LINES_PER_PAGE = 6
MOST_PAIRED_LINES = 7
BRIDGE_STEPS = Labels(
    {
        "sarima": phrase("SARIMA model"),
        "model": phrase("Uncertain choice of model"),
        "parameter": phrase("Uncertain size of the shocks"),
        "tail": phrase("Heavy tails and large losses"),
        "dependence": phrase("Dependence between lines"),
    }
)
CAPTIONS = Labels(
    {
        "loss-ratios": phrase("The loss ratio of each line. The dotted line marks 100%."),
        "correlograms": phrase(
            "How strongly each value is correlated with earlier values, by the number of periods "
            "between them. Only the periods used to fit the model are included. A bar outside the "
            "grey band is unlikely to be chance."
        ),
        "forecasts": phrase(
            "Recent loss ratios (black) and each method's forecast. The coloured line is the "
            "median. The bands hold 50%, 90% and 99% of the simulated outcomes."
        ),
        "bridge": phrase(
            "From the SARIMA model's capital to the calibrated model's, adding one source of "
            "uncertainty at a time. Another order would give other steps. Each step has a "
            "simulation error, which is in bridge.csv."
        ),
        "pit": phrase(
            "Where past outcomes fell within their forecasts. Good forecasts give bars near the "
            "dotted line. High bars at both ends mean that the forecasts were too narrow. High "
            "bars in the middle mean that they were too wide."
        ),
        "loss-distribution": phrase(
            "The chance that the year's loss is larger than each amount, with each method's "
            "capital marked. A vertical line is a formula's capital. Where a curve crosses it, you "
            "can read the chance that this capital is not enough."
        ),
    }
)


def drawings(results: StudyResults, settings: PremiumRiskReportSettings) -> Iterator[Drawing]:
    """`results.models` must hold the vines, unless there are too many entities to draw them."""
    yield from paper_drawings(board_paper(results, settings), results.tables)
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


def _drawing(entity: str, topic: str, plot: Callable[[], Figure], part: str = "") -> Drawing:
    return Drawing(entity, topic, CAPTIONS[topic], plot, part)


def _series(entity: str, tables: Tables) -> Iterator[Drawing]:
    ratios, lines = tables["loss_ratios"], list(tables["volumes"]["line"])
    yield _drawing(
        entity, "loss-ratios", partial(plot_ratios, ratios, "loss_ratio", say("Loss ratio"))
    )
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
    name = method_name(method)
    caption = say(
        "{method}: the residuals of each pair of lines, with their rank correlation (Kendall's τ).",
        method=name,
    )
    if len(largest) < len(lines):
        caption += " " + say("Only the {count} largest lines are shown.", count=len(largest))
    yield Drawing(entity, "residual-pairs", caption, partial(plot_pairs, wide, kendall), method)
    caption = say(
        "{method}: the first trees of the vine copula. Under each point is the copula that joins "
        "it to the point that it branches from. “1, 2 | 3” means lines 1 and 2, given line 3.",
        method=name,
    )
    yield Drawing(entity, "vine-trees", caption, partial(plot_trees, vine.edges, lines), method)
    if any(edge.family != "indep" for edge in vine.edges):
        caption = say(
            "{method}: the densities of the vine's strongest copulas, on a standard normal scale. "
            "Lines are numbered as in the trees. The first of a pair is on the horizontal axis.",
            method=name,
        )
        yield Drawing(entity, "vine-contours", caption, partial(plot_contours, vine, lines), method)


def _capital(entity: str, tables: Tables, money: Money) -> Iterator[Drawing]:
    """The capital, and the evidence for it."""
    bridge, backtest = tables["bridge"], tables["backtest_forecasts"]
    if len(bridge):
        steps = bridge.itertuples()
        bars = [Bar(BRIDGE_STEPS[row.step], row.change, row.step == "sarima") for row in steps]
        bars.append(Bar(say("Calibrated model"), bridge["value"].iloc[-1], is_total=True))
        yield _drawing(entity, "bridge", partial(plot_waterfall, bars, money))
    if len(backtest):
        colours = method_colours(tables["forecasts"]["method"])
        yield _drawing(entity, "pit", partial(plot_pit, backtest, colours))
    capital = rows_where(tables["capital"], scenario="base")
    plot = partial(plot_loss_distribution, tables["loss_distribution"], capital, money)
    yield _drawing(entity, "loss-distribution", plot)
