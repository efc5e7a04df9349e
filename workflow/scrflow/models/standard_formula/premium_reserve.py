"""Premium and reserve risk: Articles 115-117 for non-life, 146-148 for non-SLT health."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from statistics import NormalDist

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.core.segments import HEALTH_SEGMENTS, SEGMENTS
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import (
    AdverseDevelopmentCover,
    Company,
    PremiumParts,
    Volume,
)
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.models.standard_formula.figures import RegulatoryFigures
from scrflow.models.standard_formula.specific_parameters import blended
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, plain, share, total

NORMAL_QUANTILE = NormalDist().inv_cdf(0.995)
SIGMA_SOURCE = "Annex II, XIV"


@dataclass(frozen=True)
class SegmentRisk:
    premium_volume: Amount
    reserve_volume: Amount
    diversification: Amount
    premium_sigma: Amount
    reserve_sigma: Amount
    sigma: Amount
    volume: Amount

    @property
    def deviation(self) -> Amount:
        return self.sigma * self.volume


def module_of(segment: str) -> str:
    return "health" if segment in HEALTH_SEGMENTS else "non_life"


def segment_correlation(calibration: Calibration, segment: str) -> Correlation:
    """The matrix of the segment's module."""
    figures = calibration.figures
    is_health = segment in HEALTH_SEGMENTS
    matrix = figures.health_correlation if is_health else figures.non_life_correlation
    has_sigmas = segment in figures.premium_sigma and segment in figures.reserve_sigma
    if matrix is None or not has_sigmas:
        raise ScrflowError(
            phrase(
                "The calibration {calibration} has no figures for the segment {segment}. Choose "
                "another calibration, or leave that business out.",
                calibration=calibration.name,
                segment=segment,
            )
        )
    return matrix


def premium_volume(parts: PremiumParts, figures: RegulatoryFigures) -> Amount:
    """Art. 116(3)."""
    future_new = parts.future_new + figures.multi_year_share * parts.future_new_multi_year
    return np.maximum(parts.next_year, parts.last_year) + parts.future_existing + future_new


def premium_sigma(
    company: Company, segment: str, calibration: Calibration, trace: Untraced = UNTRACED
) -> Amount:
    """Art. 117(3): the gross deviation times the factor for non-proportional reinsurance.

    A list of covered segments matters only where the calibration asks for such cover.
    """
    figures, covered = calibration.figures, company.non_proportional
    segment_correlation(calibration, segment)  # refuses a segment that has no figures
    if isinstance(covered, bool):
        applies = covered
    else:
        applies = segment in covered or not figures.non_proportional_needs_cover
    factor = figures.non_proportional_factor.get(segment, 1.0) if applies else 1.0
    gross = trace(f"{segment}: gross premium sigma", figures.premium_sigma[segment], SIGMA_SOURCE)
    specific = company.own_deviations.get((segment, "premium"))
    if specific is None:
        return factor * gross
    sigma = trace(f"{segment}: own premium sigma", specific.sigma)
    if specific.gross:
        return factor * blended(sigma, gross, segment, specific.years, calibration)
    return blended(sigma, factor * gross, segment, specific.years, calibration)


def _reserve_sigma(
    company: Company, segment: str, reserve: Amount, calibration: Calibration, trace: Untraced
) -> Amount:
    figures = calibration.figures
    standard = figures.reserve_sigma[segment]
    sigma = trace(f"{segment}: standard reserve sigma", standard, SIGMA_SOURCE)
    if specific := company.own_deviations.get((segment, "reserve")):
        own_sigma = trace(f"{segment}: own reserve sigma", specific.sigma)
        return blended(own_sigma, sigma, segment, specific.years, calibration)
    if segment in company.covers and figures.adverse_development_cover:
        factor = _cover_factor(company.covers[segment], segment, reserve, sigma)
        return sigma * trace(f"{segment}: adverse development factor", factor, "Art. 117(4)-(5)")
    return sigma


def _cover_factor(
    cover: AdverseDevelopmentCover, segment: str, reserve: Amount, sigma: Amount
) -> Amount:
    nominal = reserve if cover.nominal_reserve is None else cover.nominal_reserve
    if np.any(cover.attachment > plain(nominal * (1 + sigma)) * (1 + 1e-12)):
        raise ScrflowError(
            f"The adverse development cover of {segment} attaches above the nominal reserve times "
            "1 + σ, so Art. 117 does not recognise it. Correct its attachment, or remove it."
        )
    shock = 3 * sigma * nominal
    recovery = np.minimum(nominal + shock - cover.attachment, cover.size)
    net_shock = shock - cover.ceded_share * recovery + max(cover.extra_premium, 0)
    return np.maximum(share(net_shock, shock), 0.0)


def _traced_volume(volume: Volume, trace: Untraced) -> tuple[PremiumParts, Amount]:
    place = f"{volume.segment}, {volume.region}" if volume.region else volume.segment
    parts = {part.name: getattr(volume.premium, part.name) for part in fields(PremiumParts)}
    named = {name: trace(f"{place}: premium {name}", v) for name, v in parts.items() if np.any(v)}
    return PremiumParts(**parts | named), trace(f"{place}: reserve", volume.reserve)


def _volumes(
    rows: Sequence[tuple[PremiumParts, Amount]], figures: RegulatoryFigures
) -> tuple[Amount, Amount]:
    """The maximum and the floor apply to the sums, not to each row."""
    parts = {
        part.name: total(getattr(premium, part.name) for premium, _ in rows)
        for part in fields(PremiumParts)
    }
    reserve = total(reserve for _, reserve in rows)
    return premium_volume(PremiumParts(**parts), figures), np.maximum(reserve, 0.0)


def _segment_risk(
    company: Company, segment: str, calibration: Calibration, trace: Untraced
) -> SegmentRisk:
    figures = calibration.figures
    regions: dict[str, list[tuple[PremiumParts, Amount]]] = {}
    for row in company.volumes:
        if row.segment == segment:
            regions.setdefault(row.region, []).append(_traced_volume(row, trace))
    premium, reserve = _volumes([row for rows in regions.values() for row in rows], figures)
    premium = trace(f"{segment}: premium volume", premium, "Art. 116(3)")
    reserve = trace(f"{segment}: reserve volume", reserve, "Art. 116(6)")

    specific = any(name == segment for name, _ in company.own_deviations)
    diversification: Amount = 1.0
    if len(regions) > 1 and not specific and segment not in figures.undiversified_segments:
        sizes = [
            trace(f"{segment}, {region}: volume", total(_volumes(rows, figures)), "Annex III")
            for region, rows in regions.items()
        ]
        diversification = share(total(size**2 for size in sizes), total(sizes) ** 2)
    diversification = trace(f"{segment}: DIV", diversification, "Annex III")
    kept = 1 - figures.diversifiable_share + figures.diversifiable_share * diversification
    volume = trace(f"{segment}: volume", (premium + reserve) * kept, "Art. 116(2)")

    of_premium = premium_sigma(company, segment, calibration, trace)
    of_premium = trace(f"{segment}: premium sigma", of_premium, "Art. 117(3), Annex XVII")
    of_reserve = _reserve_sigma(company, segment, reserve, calibration, trace)
    of_reserve = trace(f"{segment}: reserve sigma", of_reserve, "Art. 117, Annex XVII")
    first, second = of_premium * premium, of_reserve * reserve
    sigma = share(np.sqrt(first**2 + first * second + second**2), premium + reserve)
    sigma = trace(f"{segment}: sigma", sigma, "Art. 117(2)")
    return SegmentRisk(premium, reserve, diversification, of_premium, of_reserve, sigma, volume)


def segment_risks(
    company: Company, calibration: Calibration, trace: Untraced = UNTRACED
) -> dict[str, SegmentRisk]:
    present = sorted(company.segments, key=SEGMENTS.index)
    return {segment: _segment_risk(company, segment, calibration, trace) for segment in present}


def charge_per_volume(sigma: Amount, calibration: Calibration) -> Amount:
    if calibration.figures.premium_reserve_charge == "three_sigma":
        return 3 * sigma
    # QIS5's ρ(σ): the 99.5% quantile of a lognormal with mean 1, less that mean.
    variance = 1 + sigma**2
    return np.exp(NORMAL_QUANTILE * np.sqrt(np.log(variance))) / np.sqrt(variance) - 1


def premium_reserve_charges(
    deviations: Mapping[str, Amount],
    volumes: Mapping[str, Amount],
    calibration: Calibration,
    trace: Untraced = UNTRACED,
) -> dict[str, Amount]:
    """Art. 115 and 117(1) for each module that has business, from its segments' σ·V and V."""
    charges = {}
    for module, article in (("non_life", "Art. 115"), ("health", "Art. 146")):
        segments = [segment for segment in deviations if module_of(segment) == module]
        if segments:
            matrix = segment_correlation(calibration, segments[0])
            volume = trace(f"{module}: volume", total(volumes[s] for s in segments), "Art. 116(1)")
            deviation = matrix.aggregate({segment: deviations[segment] for segment in segments})
            sigma = trace(f"{module}: sigma", share(deviation, volume), "Art. 117(1)")
            charge = charge_per_volume(sigma, calibration) * volume
            charges[module] = trace(f"{module}_premium_reserve", charge, article)
    return charges
