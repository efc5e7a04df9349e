"""How sure the calibrated capital is: its range when each calendar year in turn is left out."""

from dataclasses import dataclass, replace

from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.reserving.calibrated import market_priors
from scrflow.models.risk.measures import MEASURES
from scrflow.studies.common.draws import Points, joined_by, pooled_points
from scrflow.studies.underwriting_risk.dependence import joint_vine
from scrflow.studies.underwriting_risk.draws import annual_losses, book_shifts, calibrated_margins
from scrflow.studies.underwriting_risk.model import Book, UnderwritingModel
from scrflow.studies.underwriting_risk.reinsurance import programmes

# All refits share their draws, so this gives a change to about 1% of the capital.
DRAWS = 16_384
# Each costs a refit, and older ones move the capital little.
MOST_YEARS = 10


@dataclass(frozen=True)
class Range:
    """The least and the most of a figure, over the figure itself."""

    entity: str
    risk: str
    measure: str
    low: float
    high: float


def capital_ranges(model: UnderwritingModel, seed: int) -> list[Range]:
    return [each for book in model.books for each in _ranges(book, seed)]


def _ranges(book: Book, seed: int) -> list[Range]:
    margins, shifts = calibrated_margins(book), book_shifts(book, seed)
    points = pooled_points(margins, DRAWS, seed, "range", book.entity, shifts=shifts)
    starts = [part.history.start.year for part in book.premiums]
    starts += [part.triangle.first_origin for part in book.reserves]
    last = book.last_period.year
    years = range(max(min(starts), last - MOST_YEARS + 1), last + 1) if min(starts) < last else ()
    base, others = _capital(book, points), [_capital(_without(book, y), points) for y in years]
    ranges = []
    for key, value in base.items():
        if shares := [other[key] / value for other in others if value]:
            ranges.append(Range(book.entity, *key, min(1, *shares), max(1, *shares)))
    return ranges


def _without(book: Book, year: int) -> Book:
    """The refitted margins and vine, on the book's own volumes."""
    premiums, reserves = book.premiums, []
    if premiums:
        histories = [part.history for part in premiums]
        refitted = fit_calibrated(histories, book.last_period.per_year, year).lines
        premiums = [replace(p, model=line) for p, line in zip(premiums, refitted, strict=True)]
    for part in book.reserves:
        run_off = part.reserve_risk.calibrated(without=year - part.triangle.first_origin)
        reserves.append(replace(part, calibrated=run_off))
    vine = joint_vine(premiums, reserves, market_priors(), year)
    return replace(book, premiums=premiums, reserves=reserves, vine=vine)


def _capital(book: Book, points: Points) -> dict[tuple[str, str], float]:
    gross = programmes(book, UnderwritingModel([book]), {})["base"]
    losses = annual_losses(book, calibrated_margins(book), joined_by(book.vine, points))
    samples = {risk: points.sample(net) for risk, net in gross.net_losses(losses).items()}
    return {
        (risk, measure): sample.measure(measure, less_mean=True).value
        for risk, sample in samples.items()
        for measure in MEASURES
    }
