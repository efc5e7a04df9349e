"""What `scrflow check` verifies and says of a standard_formula study."""

from scrflow.errors import Notice
from scrflow.report.formats import amount
from scrflow.settings.standard_formula import StandardFormulaStudy
from scrflow.standard_formula.study import run_study


def check(study: StandardFormulaStudy) -> tuple[list[str], list[Notice]]:
    results = run_study(study.for_model())
    segments = results.tables["segments"].query(
        "scenario == 'base' and method == 'standard_formula'"
    )
    lines = [
        f"{row.entity}, {row.segment}: premium volume {amount(row.premium_volume)}, reserve "
        f"volume {amount(row.reserve_volume)}"
        for row in segments.itertuples()
    ]
    return lines, results.notices
