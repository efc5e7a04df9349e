"""One entity's capital by every method, and each figure's chance of ruin (Tables 5.15-5.18)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from scrflow.capital.measures import SOLVENCY_LEVEL, Estimate, LossSample
from scrflow.capital.rows import Row, capital_row, distribution_rows
from scrflow.errors import Notice, listing, warning
from scrflow.premium_risk.exposure import BASES, SCENARIOS, Exposure
from scrflow.premium_risk.formula import (
    premium_risk_charges,
    specific_deviations,
    standard_sigmas,
)
from scrflow.standard_formula.lines import assign_segments, choose_calibration
from scrflow.timeseries.results import SarimaModel


@dataclass(frozen=True)
class Capital:
    tables: dict[str, list[Row]]
    notices: list[Notice]


def own_sigma(model: SarimaModel) -> float:
    """Eq. 3.3, on the periods that the projected model has seen."""
    return float(np.std(model.series.ratios[: model.final.periods], ddof=1))


def compute_capital(
    exposure: Exposure,
    own_sigmas: Mapping[str, float],
    samples: Mapping[str, Mapping[str, LossSample]],
    *,
    calibration: Any,
    non_proportional_factor: bool,
    segments: Mapping[str, str],
    specific_parameters: bool,
) -> Capital:
    """`samples` holds, for each method, the losses that `simulate_losses` gave."""
    entity, lines = exposure.entity, exposure.lines
    assigned, notices = assign_segments(lines, segments)
    figures, said = choose_calibration(calibration, exposure.last_period)
    own_segments = list(assigned.values())
    sigmas = {
        "standard_formula": standard_sigmas(own_segments, figures, non_proportional_factor),
        "standard_formula_own_sigma": [own_sigmas[line] for line in lines],
    }
    if specific_parameters:
        own, unusable = specific_deviations(exposure, assigned)
        sigmas["standard_formula_usp"] = standard_sigmas(
            own_segments, figures, non_proportional_factor, own
        )
        notices += unusable
    rows = []
    for scenario in SCENARIOS:
        volumes = exposure.scenario_volumes(scenario).tolist()
        for method, deviations in sigmas.items():
            charges = premium_risk_charges(own_segments, deviations, volumes, figures)
            rows += [
                capital_row(entity, scenario, method, "formula", measure, charge, sum(volumes))
                for measure, charge in charges.items()
            ]
        for method, basis, measure in product(samples, BASES, ("var", "tvar")):
            sample = samples[method][f"{scenario}/{basis}"]
            estimate = sample.measure(measure, less_mean=basis == "unexpected")
            rows.append(
                capital_row(entity, scenario, method, basis, measure, estimate, sum(volumes))
            )
    volume_rows = [
        {
            "entity": entity,
            "line": line,
            "segment": assigned[line],
            "volume": exposure.volumes[line],
            "calibration": figures.name,
            "standard_sigma": standard,
            "own_sigma": own_sigmas[line],
        }
        for line, standard in zip(lines, sigmas["standard_formula"], strict=True)
    ]
    tables = {
        "capital": rows,
        "ruin": list(_ruin_rows(rows, samples)),
        "volumes": volume_rows,
        "loss_distribution": [
            row
            for method, basis in product(samples, BASES)
            for row in distribution_rows(entity, method, basis, samples[method][f"base/{basis}"])
        ],
    }
    return Capital(tables, [*notices, said, *_no_excess(rows)])


def _ruin_rows(rows: list[Row], samples: Mapping[str, Mapping[str, LossSample]]) -> Iterator[Row]:
    """Every figure in the world of every method, the formula's on both bases."""
    for row, world, basis in product(rows, samples, BASES):
        if row["basis"] == basis or row["measure"] == "scr":
            sample = samples[world][f"{row['scenario']}/{basis}"]
            chance: Estimate = sample.exceedance(row["value"], less_mean=basis == "unexpected")
            yield {key: row[key] for key in ("entity", "scenario", "method", "measure")} | {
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
