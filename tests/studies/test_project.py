"""Studies from keys that stand in no project's study file."""

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.studies.project import study_from

KEYS = {"model": "premium_risk", "data": {"source": "table", "path": "data.csv"}}


def test_keys_win_over_the_projects_defaults_and_those_over_the_shipped_ones(here):
    (here / "config").mkdir()
    defaults = here / "config/config.yaml"
    defaults.write_text("seed: 5\ndraws: 2000\nfigures: {dpi: 60}\n")
    study = study_from(KEYS | {"draws": 3000}, "The study", defaults)
    assert (study.seed, study.draws, study.figures.dpi) == (5, 3000, 60)
    assert study.figures.formats == ["png", "pdf"]
    assert study_from(KEYS, "The study", None).seed == 1


@pytest.mark.parametrize(
    "keys, message",
    [
        (KEYS | {"sed": 1}, "unknown key `sed`. Did you mean 'seed'"),
        (KEYS | {"model": "premium"}, "there is no model 'premium'"),
        ({}, "`model` is missing"),
    ],
)
def test_errors_name_the_place(keys, message):
    with pytest.raises(ScrflowError, match=f"^The study: {message}"):
        study_from(keys, "The study", None)
