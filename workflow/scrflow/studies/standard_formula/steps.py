"""The one step of a standard_formula study, and what `scrflow check` says of it."""

from scrflow.core.notices import Notice
from scrflow.report.formats import amount, rows_where
from scrflow.studies.common.results import StudyResults
from scrflow.studies.standard_formula.assessing import assess_companies
from scrflow.studies.standard_formula.settings import StandardFormulaStudy


def run(study: StandardFormulaStudy, panel: None) -> StudyResults:
    return assess_companies(study.for_assessment())


def check(study: StandardFormulaStudy, panel: None) -> tuple[list[str], list[Notice]]:
    results = run(study, panel)
    segments = rows_where(results.tables["segments"], scenario="base", method="standard_formula")
    lines = [
        f"{row.entity}, {row.segment}: premium volume {amount(row.premium_volume)}, reserve "
        f"volume {amount(row.reserve_volume)}"
        for row in segments.itertuples()
    ]
    return lines, results.notices
