"""The document of a study's report, whatever its kind."""

from dataclasses import replace

from scrflow.core.notices import warning
from scrflow.report.document import Document
from scrflow.report.language import speaking
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.marked_findings import with_marked_findings
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

# With fewer draws, a replicate has hardly any beyond the VaR.
FEW_DRAWS = 8192


def compose_document(kind: str, results: StudyResults, settings: ReportSettings) -> Document:
    notices = with_marked_findings(results.notices)
    is_simulated = results.tables["capital"]["mc_error"].notna().any()
    if is_simulated and settings.draws < FEW_DRAWS:
        notices.append(
            warning(
                "few_draws",
                "With under {draws:,} draws, a Monte Carlo error can be twice what its ± says.",
                draws=FEW_DRAWS,
            )
        )
    with speaking(settings.language):
        document = kind_module(kind, "report").compose(replace(results, notices=notices), settings)
    return replace(document, notices=list(dict.fromkeys(document.notices)))
