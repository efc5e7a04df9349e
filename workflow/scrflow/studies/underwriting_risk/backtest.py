"""Each method's forecasts of a company's own past run-offs, from the triangles of a year before."""

from collections.abc import Iterator, Sequence

from scrflow.core.streams import random_stream
from scrflow.models.reserving.development import MIN_AGES
from scrflow.models.reserving.distributions import level_of, quantiles
from scrflow.models.reserving.methods import ReserveRisk
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.model import ReservePart, UnderwritingModel
from scrflow.studies.underwriting_risk.tables import BacktestRow

LEVELS = (0.05, 0.5, 0.95, 0.995)
# Leaves about 20 draws beyond the 99.5% bound.
BOOTSTRAP_DRAWS = 4096
# Bounds the time for a long triangle.
MOST_YEARS = 15


def backtest(model: UnderwritingModel, methods: Sequence[str], seed: int) -> StudyResults:
    rows = [
        row
        for book in model.books
        for method in methods
        for part in book.reserves
        for row in _rows(book.entity, part, method, seed)
    ]
    return StudyResults.of(rows, [BacktestRow], [])


def _rows(entity: str, part: ReservePart, method: str, seed: int) -> Iterator[BacktestRow]:
    """Undiscounted, since past curves are not known."""
    claims = part.reserve_risk.claims
    for outcome in claims.past_run_offs[-MOST_YEARS:]:
        if outcome.diagonal < MIN_AGES:
            continue
        year = part.triangle.first_origin + outcome.diagonal
        risk = ReserveRisk(claims.as_at(outcome.diagonal - 1), part.segment)
        stream = random_stream(seed, "backtest", entity, part.line, year)
        forecast = risk.by(method, BOOTSTRAP_DRAWS, stream)
        figures = (level_of(forecast, outcome.ratio), *quantiles(forecast, LEVELS).tolist())
        yield BacktestRow(entity, method, part.line, year, outcome.ratio, *figures)
