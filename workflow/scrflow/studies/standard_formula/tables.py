"""An assessment as rows of the result tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from scrflow.models.standard_formula.allocation import allocate
from scrflow.models.standard_formula.assessment import PARTS, Assessment
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import Company
from scrflow.models.standard_formula.premium_reserve import charge_per_volume
from scrflow.models.standard_formula.specific_parameters import credibility
from scrflow.models.standard_formula.trace import Trace
from scrflow.studies.common.results import Tagged
from scrflow.studies.common.tables import CAPITAL_COLUMNS
from scrflow.studies.standard_formula.own_experience import Estimate

KEYS = "entity scenario calibration method"
COLUMNS = {
    "capital": f"{CAPITAL_COLUMNS} calibration",
    "solvency": f"{KEYS} own_funds scr scr_ratio mcr_own_funds mcr mcr_ratio complete",
    "modules": f"{KEYS} module parent status standalone allocated",
    "segments": f"{KEYS} segment premium_volume reserve_volume diversification premium_sigma "
    "reserve_sigma sigma volume standalone allocated",
    "allocation": "entity method line standalone allocated",
    "specific_parameters": "entity calibration segment estimator years own_sigma credibility used "
    "sigma_hat delta gamma reserve standard_error",
    "trace": f"{KEYS} item value formula source",
    "calibration": "calibration figure setting article verified",
}


def _tree(assessment: Assessment, name: str = "scr", parent: str = "") -> Iterator[tuple[str, str]]:
    """Each charge with its parent, top down. Kinds of business that the company lacks are left
    out."""
    assessed = name in assessment.charges
    if assessed or name not in ("life", "health", "non_life"):
        yield name, parent
    for part in PARTS.get(name, ()) if assessed else ():
        yield from _tree(assessment, part, name)


def unassessed(assessment: Assessment) -> list[str]:
    return [name for name, _ in _tree(assessment) if name not in assessment.charges]


def assessment_rows(
    assessment: Assessment, calibration: Calibration, figures: Mapping[str, Any], trace: Trace
) -> Tagged:
    charges = {name: float(charge) for name, charge in assessment.charges.items()}
    allocated = allocate(assessment, calibration)
    for name, parent in (*_tree(assessment), ("mcr", "")):
        status = "assessed" if name in charges else "not assessed"
        amounts = {"standalone": charges.get(name), "allocated": allocated.get(name)}
        yield "modules", {"module": name, "parent": parent, "status": status} | amounts
        if name in allocated and name not in PARTS and not name.endswith("premium_reserve"):
            yield "allocation", {"line": name} | amounts
    for segment, risk in assessment.segments.items():
        alone = float(charge_per_volume(risk.sigma, calibration) * risk.volume)
        amounts = {"standalone": alone, "allocated": allocated[segment]}
        yield (
            "segments",
            {"segment": segment} | {k: float(v) for k, v in vars(risk).items()} | amounts,
        )
        yield "allocation", {"line": segment} | amounts
    for step in trace.steps.values():
        yield "trace", vars(step)
    funds = {
        "scr": figures.get("own_funds"),
        "mcr": figures.get("mcr_own_funds", figures.get("own_funds")),
    }
    ratios = {
        f"{n}_ratio": own / charges[n]
        for n, own in funds.items()
        if own is not None and charges.get(n)
    }
    required = {name: charges.get(name) for name in funds} | {
        "complete": not unassessed(assessment)
    }
    yield "solvency", {"own_funds": funds["scr"], "mcr_own_funds": funds["mcr"]} | required | ratios


def estimate_rows(
    estimates: Sequence[Estimate], company: Company, calibration: Calibration
) -> Tagged:
    for each in estimates:
        yield (
            "specific_parameters",
            each.workings
            | {
                "segment": each.segment,
                "estimator": each.method,
                "years": each.deviation.years,
                "own_sigma": each.deviation.sigma,
                "credibility": credibility(each.segment, each.deviation.years, calibration),
                "used": company.own_deviations[each.segment, each.risk] is each.deviation,
            },
        )
