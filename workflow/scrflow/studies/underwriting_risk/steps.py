"""An underwriting_risk study in one process. The rules take these steps."""

import pandas as pd

from scrflow.core.notices import Notice
from scrflow.core.storage import as_document, from_document
from scrflow.report.formats import amount
from scrflow.studies.common.earlier import MODEL_FILE
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.backtest import backtest
from scrflow.studies.underwriting_risk.capital import gather_capital
from scrflow.studies.underwriting_risk.fitting import fit
from scrflow.studies.underwriting_risk.model import UnderwritingModel
from scrflow.studies.underwriting_risk.reading import read_claims
from scrflow.studies.underwriting_risk.robustness import capital_ranges
from scrflow.studies.underwriting_risk.settings import UnderwritingRiskStudy
from scrflow.studies.underwriting_risk.simulation import simulate


def _fitted(
    study: UnderwritingRiskStudy, panel: pd.DataFrame | None
) -> tuple[UnderwritingModel, StudyResults]:
    companies, read = read_claims(study.for_claims())
    model, fitted = fit(companies, panel, study.for_fit())
    stored = as_document(model)
    results = read + fitted + StudyResults({}, [], {MODEL_FILE: stored})
    return from_document(stored, UnderwritingModel), results


def run(study: UnderwritingRiskStudy, panel: pd.DataFrame | None) -> StudyResults:
    model, results = _fitted(study, panel)
    simulations = [simulate(model, method, study.for_simulation()) for method in study.methods]
    ranges = capital_ranges(model, study.seed) if "calibrated" in study.methods else []
    results += backtest(model, study.methods, study.seed)
    return results + gather_capital(model, simulations, ranges, study.for_formula())


def check(
    study: UnderwritingRiskStudy, panel: pd.DataFrame | None
) -> tuple[list[str], list[Notice]]:
    """What `scrflow check` says it understood, and the notices. Nothing is simulated."""
    model, results = _fitted(study, panel)
    results += gather_capital(model, [], [], study.for_formula())
    lines = []
    for book in model.books:
        lines.append(f"{book.entity}, at the end of {book.last_period.year}:")
        lines += [
            f"  {part.line} ({part.segment or 'miscellaneous'}): {part.risk} {amount(part.volume)}"
            for part in sorted(book.parts, key=lambda part: part.line)
        ]
    return lines, results.notices
