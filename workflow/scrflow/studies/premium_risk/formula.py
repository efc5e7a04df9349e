"""The standard formula's premium risk for the lines of a study (Hasgül's eqs. 2.2-2.5)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.models.standard_formula.assessment import basic_scr
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import Company, OwnDeviation
from scrflow.models.standard_formula.own_estimates import lognormal_estimate
from scrflow.models.standard_formula.premium_reserve import premium_reserve_charges, premium_sigma
from scrflow.studies.common.exposure import Exposure


def standard_sigmas(
    segments: Sequence[str],
    calibration: Calibration,
    non_proportional: bool,
    specific: Mapping[tuple[str, str], OwnDeviation] | None = None,
) -> list[float]:
    company = Company([], non_proportional, own_deviations=specific or {})
    return [float(premium_sigma(company, segment, calibration)) for segment in segments]


def specific_deviations(
    exposure: Exposure, segments: Mapping[str, str], notices: list[Notice]
) -> dict[tuple[str, str], OwnDeviation]:
    """Annex XVII's premium method on each segment's whole years."""
    deviations = {}
    for segment in sorted(set(segments.values())):
        histories = [exposure.years[line] for line in segments if segments[line] == segment]
        count = min(map(len, histories))
        amounts = np.sum([history[-count:] for history in histories], axis=0)
        name = f"{exposure.entity}, {segment}"
        try:
            estimate = lognormal_estimate(segment, "premium", amounts, name)
        except ScrflowError as error:
            notices.append(
                warning(
                    "specific_parameter_unusable",
                    "{reason} The method {method} keeps its standard deviation.",
                    entity=exposure.entity,
                    method="standard_formula_usp",
                    reason=error,
                )
            )
        else:
            deviations[segment, "premium"] = estimate.deviation
    return deviations


def premium_risk_charges(
    segments: Sequence[str],
    sigmas: Sequence[float],
    volumes: Sequence[float],
    calibration: Calibration,
) -> dict[str, float]:
    """Each module's charge and, as `scr`, both together. Lines of one segment do not diversify."""
    deviations: dict[str, float] = defaultdict(float)
    totals: dict[str, float] = defaultdict(float)
    for segment, sigma, volume in zip(segments, sigmas, volumes, strict=True):
        deviations[segment] += sigma * volume
        totals[segment] += volume
    charges = premium_reserve_charges(deviations, totals, calibration)
    scr = basic_scr(charges, calibration.figures)
    return {"scr": float(scr)} | {f"{m}_premium_reserve": float(c) for m, c in charges.items()}
