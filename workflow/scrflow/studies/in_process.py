"""Run or check a study of any kind in one process, without the workflow's caches."""

from types import ModuleType

from scrflow.core.notices import Notice
from scrflow.core.storage import as_stored
from scrflow.data.panel.build import Panel
from scrflow.studies.common import fit_and_simulate
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.marked_findings import with_marked_findings
from scrflow.studies.common.panel_study import PanelStudy
from scrflow.studies.common.reading import read_panel
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import Study
from scrflow.studies.registry import KINDS


def run_in_process(study: Study, panel: Panel | None = None) -> StudyResults:
    """`panel` stands in for the one that the study would read."""
    panel = panel or _read(study)
    if panel is None:
        return _steps(study).run(study, None)
    read = StudyResults({"panel": panel.table}, panel.notices)
    return read + _steps(study).run(study, as_stored(panel.table))


def check_study(study: Study) -> tuple[list[str], list[Notice]]:
    """What was understood, a line for each series or segment, and the notices."""
    panel = _read(study)
    if panel is None:
        return _steps(study).check(study, None)
    lines, notices = _steps(study).check(study, as_stored(panel.table))
    return lines, with_marked_findings(panel.notices + notices)


def _read(study: Study) -> Panel | None:
    return read_panel(study) if isinstance(study, PanelStudy) and study.reads_panel else None


def _steps(study: Study) -> ModuleType:
    return kind_module(study.model, "steps") if KINDS[study.model].own_steps else fit_and_simulate
