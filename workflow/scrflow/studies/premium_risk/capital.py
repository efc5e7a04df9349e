"""One entity's capital by every method, its allocation, and each figure's chance of ruin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass
from itertools import product

from scrflow.core.notices import Notice, warning
from scrflow.core.tables import Row
from scrflow.models.risk.measures import SOLVENCY_LEVEL, LossSample
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.studies.common.exposure import Exposure, SimulatedBook
from scrflow.studies.common.tables import LossQuantileRow, loss_quantile_rows
from scrflow.studies.premium_risk.backtest import forecast_rows
from scrflow.studies.premium_risk.formula import (
    premium_risk_charges,
    specific_deviations,
    standard_sigmas,
)
from scrflow.studies.premium_risk.network_seeds import add_seed_ranges
from scrflow.studies.premium_risk.robustness import Robustness
from scrflow.studies.premium_risk.scenarios import BASES
from scrflow.studies.premium_risk.settings import FormulaSettings
from scrflow.studies.premium_risk.tables import (
    AllocationRow,
    BridgeRow,
    PastTotalRow,
    RangedCapitalRow,
    RuinRow,
    SensitivityRow,
    VolumeRow,
)

CAPITAL_TABLES = (
    RangedCapitalRow,
    RuinRow,
    VolumeRow,
    LossQuantileRow,
    AllocationRow,
    BridgeRow,
    SensitivityRow,
    PastTotalRow,
)
# A year that moves the capital by more than this share is worth a warning.
NOTABLE_CHANGE = 0.25
# By method, then by 'scenario/basis'.
Samples = Mapping[str, Mapping[str, LossSample]]


@dataclass(frozen=True)
class Simulations:
    """All that was simulated of one entity. `bridge` is empty unless both of its ends ran."""

    exposure: Exposure
    books: list[SimulatedBook]
    samples: Samples
    bridge: Mapping[str, LossSample]
    robustness: Robustness | None
    refusals: Mapping[str, str]  # why each of the study's other methods did not run


def capital_rows(
    simulated: Simulations, notices: list[Notice], formula: FormulaSettings
) -> Iterator[Row]:
    exposure, samples = simulated.exposure, simulated.samples
    entity, lines = exposure.entity, exposure.lines
    assigned, unknown_segments = assign_segments(lines, formula.segments, entity)
    calibration, calibration_note = choose_calibration(formula.calibration, exposure.last_period)
    notices += [*refusal_notices(entity, simulated.refusals), *unknown_segments, calibration_note]
    segments, reinsured = list(assigned.values()), formula.non_proportional_factor
    standard = standard_sigmas(segments, calibration, reinsured)
    observed = [
        exposure.own_sigmas.get(line, sigma) for line, sigma in zip(lines, standard, strict=True)
    ]
    sigmas = {"standard_formula": standard, "standard_formula_own_sigma": observed}
    if formula.specific_parameters:
        specific = specific_deviations(exposure, assigned, notices)
        sigmas["standard_formula_usp"] = standard_sigmas(segments, calibration, reinsured, specific)

    capital: list[RangedCapitalRow] = []
    volumes_by_scenario = simulated.books[0].volumes
    formula_volumes = simulated.books[0].formula_volumes
    for scenario, volumes in volumes_by_scenario.items():
        for method, deviations in sigmas.items():
            charges = premium_risk_charges(
                segments, deviations, formula_volumes[scenario], calibration
            )
            capital += [
                RangedCapitalRow.of(
                    entity, scenario, method, "formula", measure, charge, sum(volumes)
                )
                for measure, charge in charges.items()
            ]
        capital += _simulated_capital(entity, scenario, samples, sum(volumes))
    notices += [*_no_excess(entity, capital), *add_seed_ranges(capital, samples)]
    if simulated.robustness:
        yield from _robustness_rows(simulated.robustness, capital, notices)
    yield from capital
    yield from _ruin_rows(capital, samples)
    for method, basis in product(samples, BASES):
        yield from loss_quantile_rows(entity, method, basis, samples[method][f"base/{basis}"])
    best_mix = volumes_by_scenario.get("best_mix")
    for i, (line, volume) in enumerate(exposure.volumes.items()):
        best = best_mix[i] if best_mix else None
        deviation = (calibration.name, standard[i], observed[i])
        premium = (exposure.bases[line], exposure.last_year[line], formula_volumes["base"][i])
        yield VolumeRow(entity, line, assigned[line], volume, *deviation, best, *premium)
    for book in simulated.books:
        for line, share in zip(lines, book.allocation, strict=True):
            alone, allocated = share.standalone, share.allocated
            errors = (alone.mc_error, allocated.mc_error)
            yield AllocationRow(entity, book.method, line, alone.value, allocated.value, *errors)
    if simulated.bridge:
        yield from _bridge_rows(simulated)


def _simulated_capital(
    entity: str, scenario: str, samples: Samples, volume: float
) -> Iterator[RangedCapitalRow]:
    for method, basis, measure in product(samples, BASES, ("var", "tvar")):
        # Only the first method has the best mix.
        if sample := samples[method].get(f"{scenario}/{basis}"):
            estimate = sample.measure(measure, less_mean=basis == "unexpected")
            row = RangedCapitalRow.of(entity, scenario, method, basis, measure, estimate, volume)
            if basis == "unexpected":
                loss = sample.mean()  # net of the premium
                row.expected_result, row.expected_result_mc_error = -loss.value, loss.mc_error
            yield row


def refusal_notices(entity: str, refusals: Mapping[str, str]) -> Iterator[Notice]:
    """One for each reason, which Hasgül's methods mostly share."""
    for reason in dict.fromkeys(refusals.values()):
        methods = [method for method in refusals if refusals[method] == reason]
        yield warning(
            "methods_left_out",
            "{entity} has no figures by {methods}: {reason}",
            entity=entity,
            method=methods[0],
            methods=methods,
            reason=reason,
        )


def _robustness_rows(
    robustness: Robustness, capital: Sequence[RangedCapitalRow], notices: list[Notice]
) -> Iterator[Row]:
    """Also fills in the range of the rows that it concerns."""
    entity, cases = capital[0].entity, dict(robustness.without_year)
    if robustness.unmarked:
        cases["unmarked"] = robustness.unmarked
    for row in capital:
        if (row.scenario, row.method, row.basis) != ("base", "calibrated", "unexpected"):
            continue
        for case, changes in cases.items():
            change, error = (row.value * share for share in astuple(changes[row.measure]))
            yield SensitivityRow(entity, case, row.measure, row.value + change, change, error)
        if shares := [changes[row.measure].value for changes in robustness.without_year.values()]:
            row.low, row.high = row.value * (1 + min(0, *shares)), row.value * (1 + max(0, *shares))
    by_year = {year: changes["var"].value for year, changes in robustness.without_year.items()}
    decisive = max(by_year, key=lambda year: abs(by_year[year]), default=None)
    if decisive and by_year[decisive] > NOTABLE_CHANGE:
        notices.append(
            warning(
                "one_year_decides",
                "{entity}: without the year {year}, the capital by the method {method} changes by "
                "{change:+.0%}. The figure rests on that year being typical.",
                entity=entity,
                method="calibrated",
                year=decisive,
                change=by_year[decisive],
            )
        )
    elif decisive and by_year[decisive] < -NOTABLE_CHANGE:
        notices.append(
            warning(
                "one_year_decides",
                "{entity}: without the year {year}, the capital by the method {method} changes by "
                "{change:+.0%}. If an event or a data fault lies behind that, mark it under "
                "`events`.",
                entity=entity,
                method="calibrated",
                year=decisive,
                change=by_year[decisive],
            )
        )
    totals = list(forecast_rows(entity, "calibrated", robustness.totals))
    yield from (PastTotalRow(**vars(row)) for row in totals)
    if breached := [row.period for row in totals if row.observed > row.p995]:
        notices.append(
            warning(
                "total_breached",
                "{entity}: in the back-test of {years} years, the whole book exceeded the 99.5% "
                "bound of the method {method} in the year to {periods}.",
                entity=entity,
                method="calibrated",
                years=len(totals),
                periods=breached,
            )
        )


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


def _ruin_rows(capital: Sequence[RangedCapitalRow], samples: Samples) -> Iterator[RuinRow]:
    """Every figure in the world of every method, the formula's on both bases."""
    for row, world, basis in product(capital, samples, BASES):
        sample = samples[world].get(f"{row.scenario}/{basis}")
        if sample and (row.basis == basis or row.measure == "scr"):
            chance = sample.exceedance(row.value, less_mean=basis == "unexpected")
            figure = (row.entity, row.scenario, row.method, row.measure)
            yield RuinRow(*figure, world, basis, row.value, chance.value, chance.mc_error)


def _no_excess(entity: str, capital: Sequence[RangedCapitalRow]) -> Iterator[Notice]:
    zero_var = ("base", "excess", "var", 0)
    methods = [r.method for r in capital if (r.scenario, r.basis, r.measure, r.value) == zero_var]
    if methods:
        yield warning(
            "zero_excess_var",
            "{entity}: on the excess basis the {level:.1%} VaR is zero for {methods}, because "
            "losses almost never exceed the premium. That is not zero risk: see the unexpected "
            "basis.",
            entity=entity,
            level=SOLVENCY_LEVEL,
            methods=methods,
        )
