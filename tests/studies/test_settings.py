from pathlib import Path

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.pipeline.provenance import provenance
from scrflow.studies.project import load_project, load_study
from support import CHECKOUT, write_study

pytestmark = pytest.mark.usefixtures("here")
DATA = {"source": "schedule_p"}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"drawz": 5}, "study.yaml: unknown key `drawz`. Did you mean 'draws'"),
        ({"data": DATA | {"cumulativ": True}}, "`data.cumulativ`. Did you mean 'cumulative'"),
        ({"lines": {"a": {"segmnt": "fire"}}}, "Did you mean 'segment'"),
        (
            {"lines": {"a": {"segment": "fires"}}},
            "`lines.a.segment` cannot be 'fires'. Did you mean 'fire'",
        ),
        ({"lines": {"a": {"sarima": [1, 0]}}}, r"\[p, d, q, P, D, Q\]"),
        ({"model": "premium_rsk"}, "Did you mean 'premium_risk'"),
        ({"methods": ["hybird"]}, "Did you mean 'hybrid'"),
        ({"draws": 10**12}, "`draws`.*less than or equal"),
        ({"calibration": 2021}, "`calibration`: no such calibration"),
        ({"calibration": {"premium_sigma": {"fyre": 0.1}}}, "Did you mean 'fire'"),
        ({"calibration": "mine.yaml"}, "mine.yaml cannot be read"),
        ({"data": {"source": "table"}}, "give `path`"),
        ({"data": {"source": "table", "path": "nowhere"}}, "no file to read at 'nowhere'"),
        ({"data": DATA | {"basis": "gross"}}, "does not use basis"),
        ({"data": DATA | {"start": 2005, "end": 2001}}, "`start` is after `end`"),
        ({"data": "my.csv"}, "`data`: Input should be keys with values"),
    ],
)
def test_mistakes_name_the_key_and_the_mend(settings, message):
    write_study(".", **{"data": DATA} | settings)
    with pytest.raises(ScrflowError, match=message):
        provenance("study", load_study("study"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("model: premium_risk\nseed: 1\nseed: 2\n", "line 3: this key is given twice"),
        ("model: premium_risk\n\tseed: 1\n", "line 2: not valid YAML"),
        ("- a\n", "keys with values"),
        ("a: &a [*a]\n", "refers to itself"),
        ("", "`model` is missing"),
    ],
)
def test_broken_yaml(text, message):
    write_study(".").write_text(text)
    with pytest.raises(ScrflowError, match=message):
        load_study("study")


def test_names_stay_text_and_numbers_are_numbers():
    text = "model: premium_risk\ndata: {source: schedule_p}\n"
    text += "entities: [NO, 0012]\ndraws: 1e6\nlines:\n  on:\n"
    write_study(".").write_bytes(text.encode("utf-16"))
    study = load_study("study")
    assert (study.entities, study.draws, list(study.lines)) == (["NO", "0012"], 10**6, ["on"])


def test_a_study_overrides_the_project_which_overrides_the_shipped_defaults():
    write_study(".", data=DATA, seed=7)
    Path("config/config.yaml").write_text("seed: 5\ndraws: 2000\nfigures: {dpi: 60}\n")
    study = load_study("study")
    assert (study.seed, study.draws, study.figures.dpi) == (7, 2000, 60)
    assert "png" in study.figures.formats
    assert load_study("study", {"seed": 9}).seed == 9
    Path("config/config.yaml").write_text("sed: 5\n")
    with pytest.raises(ScrflowError, match=r"config/config\.yaml: unknown key `sed`"):
        load_study("study")


def test_the_thesis_study_waits_for_its_workbooks_with_one_line():
    study = write_study(".", "hasgul2023")
    study.write_bytes((CHECKOUT / "config/studies/hasgul2023.yaml").read_bytes())
    (line,) = load_project().skipped.values()
    assert "\n" not in line and "Gelir Tablosu" in line and "data/hasgul2023" in line
