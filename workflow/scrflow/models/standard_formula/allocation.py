"""Euler allocation of the SCR: each part gets its amount times the SCR's slope in it."""

from collections.abc import Callable, Mapping
from functools import partial

from scrflow.models.standard_formula.aggregation import aggregate
from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.charges import PARTS
from scrflow.models.standard_formula.premium_reserve import module_of, premium_reserve_charges
from scrflow.models.standard_formula.trace import Amount

# Of the central differences: their error is about its square.
STEP = 1e-5


def _contributions(
    charge: Callable[[dict[str, float]], Amount], names: list[str], whole: float
) -> dict[str, float]:
    """Split `whole` by the slopes of `charge` in the scale of each part.

    Slopes taken from the formulas themselves cannot drift from them, and are good to 1e-10.
    """
    ones = dict.fromkeys(names, 1.0)
    slopes = {
        name: float(charge(ones | {name: 1 + STEP}) - charge(ones | {name: 1 - STEP}))
        for name in names
    }
    summed = sum(slopes.values())
    return {name: whole * slope / summed if summed else 0.0 for name, slope in slopes.items()}


def _scaled(amounts: Mapping[str, Amount], scales: Mapping[str, float]) -> dict[str, Amount]:
    return {name: scale * amounts[name] for name, scale in scales.items()}


def allocate(assessment: Assessment, calibration: Calibration) -> dict[str, float]:
    """The share of the SCR of every charge and every segment, for one untraced assessment.

    Operational risk and the adjustments keep their own amounts. The segments of a charge that was
    given have no share.
    """
    charges = assessment.charges
    deviations = {segment: risk.deviation for segment, risk in assessment.segments.items()}
    volumes = {segment: risk.volume for segment, risk in assessment.segments.items()}
    added = ("scr", *PARTS["scr"], *PARTS["adjustment"])
    allocated = {name: float(charges[name]) for name in added if name in charges}

    def charge_of_parts(parent: str, scales: dict[str, float]) -> Amount:
        return aggregate(parent, _scaled(charges, scales), calibration.figures, assessment.rates_up)

    def charge_of_segments(module: str, scales: dict[str, float]) -> Amount:
        scaled = _scaled(deviations, scales), _scaled(volumes, scales)
        return premium_reserve_charges(*scaled, calibration)[module]

    for parent, parts in PARTS.items():
        if parent not in ("scr", "adjustment") and parent in charges:
            present = [part for part in parts if part in charges]
            whole = allocated[parent]
            allocated |= _contributions(partial(charge_of_parts, parent), present, whole)
    for module in ("non_life", "health"):
        name = f"{module}_premium_reserve"
        if name in charges and name not in assessment.given:
            segments = [each for each in assessment.segments if module_of(each) == module]
            whole = allocated[name]
            allocated |= _contributions(partial(charge_of_segments, module), segments, whole)
    return allocated
