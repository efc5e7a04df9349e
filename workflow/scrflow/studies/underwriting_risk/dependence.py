"""The vine that joins the premium and reserve risks of a book's lines."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.copulas.blended import prior_correlation, vines_around
from scrflow.models.copulas.ranks import with_near_ties
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.book import say_of
from scrflow.models.reserving.calibrated import RunOffPriors, surprises
from scrflow.studies.common.dependence import aligned
from scrflow.studies.underwriting_risk.model import Part, PremiumPart, ReservePart

# Art. 117(2) has this between a segment's premium and reserve risk.
BETWEEN_RISKS = 0.5


def prior_of(parts: Sequence[Part]) -> np.ndarray:
    """The correlation of two parts' lines, times that of their risks."""
    lines = list(dict.fromkeys(part.line for part in parts))
    segments = {part.line: part.segment for part in parts if part.segment}
    places, risks = [lines.index(part.line) for part in parts], np.array([p.risk for p in parts])
    of_lines = prior_correlation(lines, segments)[np.ix_(places, places)]
    return of_lines * np.where(risks[:, None] == risks, 1, BETWEEN_RISKS)


def _annual_residuals(part: PremiumPart) -> np.ndarray:
    """Run-offs are annual, so a year's residuals are added up, and scaled to their variance."""
    per_year, residuals = part.history.per_year, np.array(part.model.residuals, float)
    years = residuals[len(residuals) % per_year :].reshape(-1, per_year)
    counts = np.isfinite(years).sum(axis=1)
    return np.nansum(years, axis=1) / np.sqrt(np.where(counts, counts, np.nan))


def joint_vine(
    premiums: Sequence[PremiumPart],
    reserves: Sequence[ReservePart],
    priors: RunOffPriors,
    without_year: int | None = None,
) -> Vine:
    """From each year's surprises in the loss ratios and in the run-offs."""
    residuals = [_annual_residuals(part) for part in premiums]
    for part in reserves:
        claims = part.reserve_risk.claims
        without = without_year - part.triangle.first_origin if without_year else None
        residuals.append(surprises(claims, priors.of(claims), without))
    parts = [*premiums, *reserves]
    table, sizes = aligned(residuals, max(map(len, residuals))), [part.volume for part in parts]
    names = [part.name for part in parts]
    return vines_around(prior_of(parts), with_near_ties(table), names, say_of(sizes), sizes, 1)
