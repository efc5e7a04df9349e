"""Gather the methods' results beside the standard formula's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from scrflow.core.notices import Notice
from scrflow.core.tables import Row
from scrflow.studies.common.results import StudyResults, rows_of_each
from scrflow.studies.underwriting_risk.formula import formula_rows
from scrflow.studies.underwriting_risk.model import Book, UnderwritingModel
from scrflow.studies.underwriting_risk.reinsurance import programmes
from scrflow.studies.underwriting_risk.robustness import Range
from scrflow.studies.underwriting_risk.settings import FormulaSettings
from scrflow.studies.underwriting_risk.simulation import Simulated
from scrflow.studies.underwriting_risk.tables import (
    AllocationRow,
    RiskCapitalRow,
    RiskQuantileRow,
    RunOffModelRow,
)


def gather_capital(
    model: UnderwritingModel,
    simulations: Sequence[Simulated],
    ranges: Sequence[Range],
    settings: FormulaSettings,
) -> StudyResults:
    by_figure = {(each.entity, each.risk, each.measure): each for each in ranges}

    def with_range(row: RiskCapitalRow) -> RiskCapitalRow:
        found = by_figure.get((row.entity, row.risk, row.measure))
        if found is None or (row.method, row.scenario) != ("calibrated", "base"):
            return row
        return replace(row, low=found.low * row.value, high=found.high * row.value)

    def rows_of(book: Book, notices: list[Notice]) -> Iterator[Row]:
        for each in simulations:
            yield from (with_range(row) for row in each.capital if row.entity == book.entity)
            for rows in (each.allocation, each.run_offs, each.quantiles):
                yield from (row for row in rows if row.entity == book.entity)
        cases = programmes(book, model, settings.scenarios)
        yield from formula_rows(book, cases, settings, notices)

    notices: list[Notice] = []
    rows = rows_of_each({book.entity: book for book in model.books}, rows_of, notices)
    row_types = [RiskCapitalRow, AllocationRow, RunOffModelRow, RiskQuantileRow]
    return StudyResults.of(rows, row_types, notices)
