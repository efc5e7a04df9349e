"""One entity's capital by every method, its allocation, and each figure's chance of ruin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from scrflow.core.notices import Notice, warning
from scrflow.core.tables import Row
from scrflow.models.risk.measures import SOLVENCY_LEVEL, LossSample
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.studies.common.tables import CapitalRow, LossQuantileRow, loss_quantile_rows
from scrflow.studies.premium_risk.exposure import Exposure, SimulatedBook
from scrflow.studies.premium_risk.formula import (
    premium_risk_charges,
    specific_deviations,
    standard_sigmas,
)
from scrflow.studies.premium_risk.scenarios import BASES
from scrflow.studies.premium_risk.settings import FormulaSettings
from scrflow.studies.premium_risk.tables import AllocationRow, BridgeRow, RuinRow, VolumeRow

CAPITAL_TABLES = (CapitalRow, RuinRow, VolumeRow, LossQuantileRow, AllocationRow, BridgeRow)
# By method, then by 'scenario/basis'.
Samples = Mapping[str, Mapping[str, LossSample]]


@dataclass(frozen=True)
class Simulations:
    """All that was simulated of one entity. `bridge` is empty unless both of its ends ran."""

    exposure: Exposure
    books: list[SimulatedBook]
    samples: Samples
    bridge: Mapping[str, LossSample]


def capital_rows(
    simulated: Simulations, notices: list[Notice], formula: FormulaSettings
) -> Iterator[Row]:
    exposure, samples = simulated.exposure, simulated.samples
    entity, lines = exposure.entity, exposure.lines
    assigned, unknown_segments = assign_segments(lines, formula.segments, entity)
    calibration, calibration_note = choose_calibration(formula.calibration, exposure.last_period)
    notices += [*unknown_segments, calibration_note]
    segments, reinsured = list(assigned.values()), formula.non_proportional_factor
    standard = standard_sigmas(segments, calibration, reinsured)
    observed = [exposure.own_sigmas[line] for line in lines]
    sigmas = {"standard_formula": standard, "standard_formula_own_sigma": observed}
    if formula.specific_parameters:
        specific = specific_deviations(exposure, assigned, notices)
        sigmas["standard_formula_usp"] = standard_sigmas(segments, calibration, reinsured, specific)

    capital: list[CapitalRow] = []
    volumes_by_scenario = simulated.books[0].volumes
    for scenario, volumes in volumes_by_scenario.items():
        for method, deviations in sigmas.items():
            charges = premium_risk_charges(segments, deviations, volumes, calibration)
            capital += [
                CapitalRow.of(entity, scenario, method, "formula", measure, charge, sum(volumes))
                for measure, charge in charges.items()
            ]
        capital += _simulated_capital(entity, scenario, samples, sum(volumes))
    notices += _no_excess(entity, capital)
    yield from capital
    yield from _ruin_rows(capital, samples)
    for method, basis in product(samples, BASES):
        yield from loss_quantile_rows(entity, method, basis, samples[method][f"base/{basis}"])
    best_mix = volumes_by_scenario.get("best_mix")
    for i, (line, volume) in enumerate(exposure.volumes.items()):
        best = best_mix[i] if best_mix else None
        yield VolumeRow(
            entity, line, assigned[line], volume, calibration.name, standard[i], observed[i], best
        )
    for book in simulated.books:
        for line, share in zip(lines, book.allocation, strict=True):
            alone, allocated = share.standalone, share.allocated
            errors = (alone.mc_error, allocated.mc_error)
            yield AllocationRow(entity, book.method, line, alone.value, allocated.value, *errors)
    if simulated.bridge:
        yield from _bridge_rows(simulated)


def _simulated_capital(
    entity: str, scenario: str, samples: Samples, volume: float
) -> Iterator[CapitalRow]:
    for method, basis, measure in product(samples, BASES, ("var", "tvar")):
        # Only the first method has the best mix.
        if sample := samples[method].get(f"{scenario}/{basis}"):
            estimate = sample.measure(measure, less_mean=basis == "unexpected")
            yield CapitalRow.of(entity, scenario, method, basis, measure, estimate, volume)


def _bridge_rows(simulated: Simulations) -> Iterator[BridgeRow]:
    """Each step adds one uncertainty."""
    steps = {
        "sarima": simulated.samples["sarima"]["base/unexpected"],
        **simulated.bridge,
        "dependence": simulated.samples["calibrated"]["base/unexpected"],
    }
    entity, before = simulated.exposure.entity, 0.0
    for step, sample in steps.items():
        capital = sample.measure("var", less_mean=True)
        yield BridgeRow(entity, step, capital.value, capital.value - before, capital.mc_error)
        before = capital.value


def _ruin_rows(capital: Sequence[CapitalRow], samples: Samples) -> Iterator[RuinRow]:
    """Every figure in the world of every method, the formula's on both bases."""
    for row, world, basis in product(capital, samples, BASES):
        sample = samples[world].get(f"{row.scenario}/{basis}")
        if sample and (row.basis == basis or row.measure == "scr"):
            chance = sample.exceedance(row.value, less_mean=basis == "unexpected")
            figure = (row.entity, row.scenario, row.method, row.measure)
            yield RuinRow(*figure, world, basis, row.value, chance.value, chance.mc_error)


def _no_excess(entity: str, capital: Sequence[CapitalRow]) -> Iterator[Notice]:
    zero_var = ("base", "excess", "var", 0)
    methods = [r.method for r in capital if (r.scenario, r.basis, r.measure, r.value) == zero_var]
    if methods:
        yield warning(
            "zero_excess_var",
            "{entity}: on the excess basis the {level:.1%} VaR is zero for {methods}, because "
            "losses almost never pass the premium. That is not zero risk: see the unexpected "
            "basis.",
            entity=entity,
            level=SOLVENCY_LEVEL,
            methods=methods,
        )
