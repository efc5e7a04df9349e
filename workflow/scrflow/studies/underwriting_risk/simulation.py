"""One method's capital for each risk and scenario, and its allocation to lines and risks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, field

from scrflow.models.risk.allocation import Allocator
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import MEASURES, LossSample
from scrflow.studies.common.tables import loss_quantile_rows
from scrflow.studies.underwriting_risk.draws import book_shifts, simulated_losses
from scrflow.studies.underwriting_risk.model import Book, UnderwritingModel
from scrflow.studies.underwriting_risk.reinsurance import Programme, programmes
from scrflow.studies.underwriting_risk.settings import PREMIUM, RESERVE, TOTAL, SimulationSettings
from scrflow.studies.underwriting_risk.tables import (
    AllocationRow,
    RiskCapitalRow,
    RiskQuantileRow,
    RunOffModelRow,
)

# By scenario and risk.
Samples = Mapping[tuple[str, str], LossSample]


@dataclass(frozen=True)
class Simulated:
    """One method's rows, for all entities."""

    capital: list[RiskCapitalRow] = field(default_factory=list)
    allocation: list[AllocationRow] = field(default_factory=list)
    run_offs: list[RunOffModelRow] = field(default_factory=list)
    quantiles: list[RiskQuantileRow] = field(default_factory=list)


def simulate(model: UnderwritingModel, method: str, settings: SimulationSettings) -> Simulated:
    simulated = Simulated()
    for book in model.books:
        cases = programmes(book, model, settings.scenarios)
        _add_book(simulated, book, cases, method, settings)
    return simulated


def _add_book(
    simulated: Simulated,
    book: Book,
    cases: Mapping[str, Programme],
    method: str,
    settings: SimulationSettings,
) -> None:
    """All scenarios share their draws."""
    allocator, shifts = Allocator(), book_shifts(book, settings.seed)
    condensed, of_lines = defaultdict(list), defaultdict(list)
    for losses, weights in simulated_losses(book, method, settings.draws, settings.seed, shifts):
        allocator.add(losses, weights)
        for name, case in cases.items():
            for risk, net in case.net_losses(losses).items():
                condensed[name, risk].append(condense(net, weights))
        for reserve, run_off in zip(book.reserves, losses.T[len(book.premiums) :], strict=True):
            of_lines[reserve.line].append(condense(run_off, weights))
    samples = {key: LossSample.of(replicates) for key, replicates in condensed.items()}

    simulated.capital.extend(_capital_rows(book.entity, method, cases, samples))
    for part, share in zip(book.parts, allocator.shares(samples["base", TOTAL]), strict=True):
        figures = (part.volume, *astuple(share.standalone), *astuple(share.allocated))
        simulated.allocation.append(
            AllocationRow(book.entity, method, part.line, part.risk, *figures)
        )
    for part in book.reserves:
        sample = LossSample.of(of_lines[part.line])
        figures = (*astuple(sample.mean()), *astuple(sample.measure("var", less_mean=False)))
        simulated.run_offs.append(
            RunOffModelRow(book.entity, method, part.line, part.volume, *figures)
        )
    for risk in cases["base"].risk_volumes():
        rows = loss_quantile_rows(book.entity, method, "unexpected", samples["base", risk])
        simulated.quantiles.extend(RiskQuantileRow(**vars(row), risk=risk) for row in rows)


def _capital_rows(
    entity: str, method: str, cases: Mapping[str, Programme], samples: Samples
) -> Iterator[RiskCapitalRow]:
    """An expected release is no capital, so the mean run-off has a row of its own."""
    for (name, risk), sample in samples.items():
        volumes, cost = cases[name].risk_volumes(), sample.mean()
        volume, premium = volumes[risk], 0.0 if risk == RESERVE else volumes.get(PREMIUM, 0.0)
        figures = {("unexpected", each): sample.measure(each, less_mean=True) for each in MEASURES}
        if risk == RESERVE:
            figures["run_off", "mean"] = cost
        for (basis, measure), figure in figures.items():
            row = RiskCapitalRow.of(entity, name, method, basis, measure, figure, volume, risk=risk)
            if basis == "unexpected":
                row.expected_result = premium - cost.value
                row.expected_result_mc_error = cost.mc_error
            yield row
