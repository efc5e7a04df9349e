import pytest

from scrflow.core.storage import as_stored
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.figures import drawings
from scrflow.studies.dfa.settings import DfaReportSettings
from small_company import study_of
from support import run_fitted

pytestmark = pytest.mark.usefixtures("here")


def test_the_fans_call_a_partial_scr_partial():
    study = study_of(years=1)
    _, results = run_fitted(study)
    tables = {name: as_stored(table) for name, table in results.tables.items()}

    def titles(notices):
        drawn = drawings(StudyResults(tables, notices), DfaReportSettings.of(study))
        (fans,) = (each for each in drawn if each.topic == "fans")
        return {panel.get_title() for panel in fans.draw().axes}

    assert titles([]) - titles(results.notices) == {"SCR", "Solvency ratio"}
    assert "Partial SCR" in titles(results.notices)
