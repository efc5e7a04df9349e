"""A book's joint draws, by the sampling of premium risk: a run-off is one more margin."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import cast

import numpy as np

from scrflow.core.streams import random_stream
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.protocol import MarginModel
from scrflow.models.reserving.distributions import RunOffDistribution
from scrflow.models.risk.importance_sampling import ImportanceShifts
from scrflow.studies.common.draws import Draws, replicates
from scrflow.studies.common.importance_shifts import find_shifts
from scrflow.studies.underwriting_risk.model import Book


@dataclass(frozen=True)
class RunOffPaths:
    """The year's run-off ratio, from the sum of its periods' shocks, repeated for each period."""

    distribution: RunOffDistribution

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        scores = shocks.sum(axis=1) / np.sqrt(shocks.shape[1])
        return np.broadcast_to(self.distribution.ratios(scores)[:, None], shocks.shape)


def _run_off_margins(book: Book, run_offs: Iterable[RunOffDistribution]) -> list[Margin]:
    last = book.last_period
    return [
        Margin(part.name, last, last.per_year, cast(MarginModel, RunOffPaths(run_off)))
        for part, run_off in zip(book.reserves, run_offs, strict=True)
    ]


def calibrated_margins(book: Book) -> list[Margin]:
    """In the order of the book's parts."""
    of_premium = [part.model.margin(part.volume) for part in book.premiums]
    return of_premium + _run_off_margins(book, (part.calibrated for part in book.reserves))


def book_shifts(book: Book, seed: int) -> ImportanceShifts:
    """The same for all methods, so that they share their draws and their premium risk."""
    return find_shifts(calibrated_margins(book), book.vine, book.exposure, seed)


def annual_losses(book: Book, margins: list[Margin], drawn: Draws) -> np.ndarray:
    """(draw, part): the present value of next year's claims, or the run-off."""
    values = book.volumes
    values[: len(book.premiums)] *= [part.discount for part in book.premiums]
    shares = book.exposure.shares_after(book.last_period)
    return np.einsum("dhp,hp->dp", drawn.ratios(margins), shares) * values


def simulated_losses(
    book: Book, method: str, draws: int, seed: int, shifts: ImportanceShifts | None
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Each replicate's `annual_losses` and weights.

    Each has a bootstrap of its own, so that the Monte Carlo error includes the bootstrap's.
    """
    margins, risks = calibrated_margins(book), [part.reserve_risk for part in book.reserves]
    stream, names = random_stream(seed, "bootstrap", book.entity), ("underwriting", book.entity)
    for drawn in replicates(margins, book.vine, draws, seed, *names, shifts=shifts):
        if method != "calibrated":
            run_offs = (risk.by(method, len(drawn.weights), stream) for risk in risks)
            margins = margins[: len(book.premiums)] + _run_off_margins(book, run_offs)
        yield annual_losses(book, margins, drawn), drawn.weights
