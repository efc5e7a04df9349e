"""The standard formula's premium risk for the lines of a study (Hasgül's eqs. 2.2-2.5)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from scrflow.errors import Notice, listing, note, warning
from scrflow.naming import fold
from scrflow.periods import Period
from scrflow.segments import HEALTH_SEGMENTS, recognise_segment
from scrflow.standard_formula.calibration import Calibration, calibration_in_force, load_calibration
from scrflow.standard_formula.premium_reserve import (
    premium_reserve_charge,
    premium_sigma,
    segment_correlation,
)


def assign_segments(
    lines: Sequence[str], stated: Mapping[str, str]
) -> tuple[dict[str, str], list[Notice]]:
    alike = {fold(line): segment for line, segment in stated.items()}
    found = {
        line: stated.get(line) or alike.get(fold(line)) or recognise_segment(line) for line in lines
    }
    notices = []
    if unknown := [f"'{line}'" for line, segment in found.items() if segment is None]:
        notices.append(
            warning(
                f"No known segment for {listing(unknown, most=30)}: the standard formula counts "
                "it as miscellaneous. Set `segment` under `lines` to change that."
            )
        )
    return {line: segment or "miscellaneous" for line, segment in found.items()}, notices


def choose_calibration(choice: Any, last_period: Period) -> tuple[Calibration, Notice]:
    calibration = load_calibration(choice or calibration_in_force(last_period.day_after))
    text = f"The standard formula uses the calibration {calibration.name}: {calibration.title}."
    return calibration, note(text)


def _module(segment: str) -> str:
    return "health" if segment in HEALTH_SEGMENTS else "non_life"


def standard_sigmas(
    segments: Sequence[str], calibration: Calibration, non_proportional: bool
) -> list[float]:
    for segment in segments:
        segment_correlation(calibration, _module(segment), [segment])
    return [premium_sigma(calibration, segment, non_proportional) for segment in segments]


def premium_risk_charges(
    segments: Sequence[str],
    sigmas: Sequence[float],
    volumes: Sequence[float],
    calibration: Calibration,
) -> dict[str, float]:
    """Each module's charge and, as `scr`, both together. Lines of one segment do not diversify."""
    deviations: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    totals: dict[str, float] = defaultdict(float)
    for segment, sigma, volume in zip(segments, sigmas, volumes, strict=True):
        deviations[_module(segment)][segment] += sigma * volume
        totals[_module(segment)] += volume
    figures = calibration.figures
    charges = {
        module: premium_reserve_charge(
            own,
            totals[module],
            segment_correlation(calibration, module, list(own)),
            figures.premium_reserve_charge,
        )
        for module, own in sorted(deviations.items(), reverse=True)
    }
    between = figures.module_correlation
    scr = between.aggregate(charges) if between else sum(charges.values())
    return {"scr": float(scr)} | {f"{m}_premium_reserve": float(c) for m, c in charges.items()}
