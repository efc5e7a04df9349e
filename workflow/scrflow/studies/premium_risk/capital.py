"""One entity's capital by every method, its allocation, and each figure's chance of ruin."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import Any

from scrflow.core.errors import listing
from scrflow.core.notices import Notice, warning
from scrflow.models.risk.measures import SOLVENCY_LEVEL, LossSample
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.studies.common.results import Tagged
from scrflow.studies.common.tables import (
    CAPITAL_COLUMNS,
    DISTRIBUTION_COLUMNS,
    Row,
    capital_row,
    distribution_rows,
)
from scrflow.studies.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.studies.premium_risk.formula import (
    premium_risk_charges,
    specific_deviations,
    standard_sigmas,
)
from scrflow.studies.premium_risk.scenarios import BASES

COLUMNS = {
    "capital": CAPITAL_COLUMNS,
    "ruin": "entity scenario method measure world basis capital probability mc_error",
    "volumes": "entity line segment volume calibration standard_sigma own_sigma best_mix",
    "loss_distribution": DISTRIBUTION_COLUMNS,
    "allocation": "entity method line standalone allocated standalone_mc_error mc_error",
    "bridge": "entity step value change mc_error",
}
# By method, then by 'scenario/basis'.
Samples = Mapping[str, Mapping[str, LossSample]]


def capital_rows(
    exposure: Exposure,
    samples: Samples,
    books: Sequence[SimulatedBook],
    steps: Mapping[str, LossSample],
    settings: Mapping[str, Any],
    notices: list[Notice],
) -> Tagged:
    entity, lines = exposure.entity, exposure.lines
    assigned, unknown = assign_segments(lines, settings["segments"])
    calibration, said = choose_calibration(settings["calibration"], exposure.last_period)
    notices += [*unknown, said]
    segments, covered = list(assigned.values()), settings["non_proportional_factor"]
    sigmas = {
        "standard_formula": standard_sigmas(segments, calibration, covered),
        "standard_formula_own_sigma": [exposure.own_sigmas[line] for line in lines],
    }
    if settings["specific_parameters"]:
        own, unusable = specific_deviations(exposure, assigned)
        sigmas["standard_formula_usp"] = standard_sigmas(segments, calibration, covered, own)
        notices += unusable
    rows = []
    for scenario, volumes in books[0].volumes.items():
        for method, deviations in sigmas.items():
            for measure, charge in premium_risk_charges(
                segments, deviations, volumes, calibration
            ).items():
                rows.append(
                    capital_row(entity, scenario, method, "formula", measure, charge, sum(volumes))
                )
        for method, basis, measure in product(samples, BASES, ("var", "tvar")):
            if sample := samples[method].get(f"{scenario}/{basis}"):
                estimate = sample.measure(measure, less_mean=basis == "unexpected")
                rows.append(
                    capital_row(entity, scenario, method, basis, measure, estimate, sum(volumes))
                )
    notices += _no_excess(rows)
    yield from (("capital", row) for row in rows)
    yield from (("ruin", row) for row in _ruin_rows(rows, samples))
    for method, basis in product(samples, BASES):
        yield from (
            ("loss_distribution", r)
            for r in distribution_rows(entity, method, basis, samples[method][f"base/{basis}"])
        )
    mix = books[0].volumes.get("best_mix", [None] * len(lines))
    for line, *figures in zip(lines, *list(sigmas.values())[:2], mix, strict=True):
        values = (entity, line, assigned[line], exposure.volumes[line], calibration.name, *figures)
        yield "volumes", dict(zip(COLUMNS["volumes"].split(), values, strict=True))
    for book in books:
        for line, share in zip(lines, book.allocation, strict=True):
            alone, allocated = share.standalone, share.allocated
            amounts = (
                entity,
                book.method,
                line,
                alone.value,
                allocated.value,
                alone.mc_error,
                allocated.mc_error,
            )
            yield "allocation", dict(zip(COLUMNS["allocation"].split(), amounts, strict=True))
    if steps:
        yield from (("bridge", {"entity": entity} | row) for row in _bridge_rows(samples, steps))


def _bridge_rows(samples: Samples, steps: Mapping[str, LossSample]) -> Iterator[Row]:
    """Each step adds one uncertainty. `mc_error` is that of `value`."""
    path = {
        "sarima": samples["sarima"]["base/unexpected"],
        **steps,
        "dependence": samples["calibrated"]["base/unexpected"],
    }
    before = 0.0
    for step, sample in path.items():
        capital = sample.measure("var", less_mean=True)
        yield {
            "step": step,
            "value": capital.value,
            "change": capital.value - before,
            "mc_error": capital.mc_error,
        }
        before = capital.value


def _ruin_rows(rows: list[Row], samples: Samples) -> Iterator[Row]:
    """Every figure in the world of every method, the formula's on both bases."""
    for row, world, basis in product(rows, samples, BASES):
        sample = samples[world].get(f"{row['scenario']}/{basis}")
        if sample and (row["basis"] == basis or row["measure"] == "scr"):
            chance = sample.exceedance(row["value"], less_mean=basis == "unexpected")
            yield row | {
                "world": world,
                "basis": basis,
                "capital": row["value"],
                "probability": chance.value,
                "mc_error": chance.mc_error,
            }


def _no_excess(rows: list[Row]) -> list[Notice]:
    key = ("base", "excess", "var")
    zero = [r for r in rows if (r["scenario"], r["basis"], r["measure"]) == key and not r["value"]]
    if not zero:
        return []
    return [
        warning(
            f"{zero[0]['entity']}: on the excess basis the {SOLVENCY_LEVEL:.1%} VaR is zero for "
            f"{listing(row['method'] for row in zero)}, because losses almost never pass the "
            "premium. That is not zero risk: see the unexpected basis."
        )
    ]
