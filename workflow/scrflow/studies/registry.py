"""The kinds of study, by the name that a study file gives as `model`."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from scrflow.studies.combined_ratio.settings import KIND as COMBINED_RATIO
from scrflow.studies.common.earlier import MODEL_FILE, MOVE_TABLES, unit_of
from scrflow.studies.common.study import ReportSettings, Study
from scrflow.studies.dfa.settings import KIND as DFA
from scrflow.studies.net_result.settings import KIND as NET_RESULT
from scrflow.studies.premium_risk.settings import KIND as PREMIUM_RISK
from scrflow.studies.pure_premium.settings import KIND as PURE_PREMIUM
from scrflow.studies.standard_formula.settings import KIND as STANDARD_FORMULA
from scrflow.studies.underwriting_risk.settings import KIND as UNDERWRITING_RISK

KINDS = {
    "premium_risk": PREMIUM_RISK,
    "underwriting_risk": UNDERWRITING_RISK,
    "standard_formula": STANDARD_FORMULA,
    "combined_ratio": COMBINED_RATIO,
    "net_result": NET_RESULT,
    "pure_premium": PURE_PREMIUM,
    "dfa": DFA,
}


def table_names(study: Study) -> list[str]:
    """All of a study's tables, in the workbook's order."""
    names = list(KINDS[study.model].tables)
    if study.reads_panel and "panel" not in names:
        names.append("panel")
    return [*names, "move"] if study.earlier else names


def move_inputs(study: Study) -> list[str]:
    """Those of the study's own results that its move is computed from."""
    files = [f"{name}.csv" for name in table_names(study) if name in MOVE_TABLES]
    return [*files, MODEL_FILE] if KINDS[study.model].fit_tables else files


def notice_steps(study: Study) -> list[str]:
    steps = [*KINDS[study.model].steps, *(["move"] if study.earlier else [])]
    return ["panel", *steps] if study.reads_panel else steps


def report_settings(keys: Mapping[str, Any]) -> ReportSettings:
    """From a study's keys as provenance.json has them, so that stored results can be shown too."""
    # Results of format version 1 have no language.
    study = SimpleNamespace(**{"language": "en", **keys})
    return KINDS[keys["model"]].report_settings.of(study, unit=unit_of(keys))
