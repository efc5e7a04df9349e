"""Models and results of each format version open whole. Never regenerate the files in stored/."""

import json
import shutil
from importlib import import_module

import pytest

from scrflow import load_results
from scrflow.core.errors import ScrflowError
from scrflow.core.storage import FORMAT_VERSION, load, save
from support import CHECKOUT

STORED = CHECKOUT / "tests/stored"
KINDS = {
    "underwriting_risk": "studies.underwriting_risk.model.UnderwritingModel",
    "calibrated": "models.margins.calibrated.model.CalibratedModel",
    "sarima": "models.margins.sarima.results.SarimaModel",
    "network": "models.margins.hybrid.results.NetworkChoice",
    "vine": "models.copulas.results.Vine",
    **{
        kind: f"studies.{kind}.simulation.Model"
        for kind in ("combined_ratio", "net_result", "pure_premium", "dfa")
    },
}


def holds(now, stored):
    if isinstance(stored, dict):
        return all(key in now and holds(now[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(now) == len(stored) and all(map(holds, now, stored))
    return now == stored


@pytest.mark.parametrize(
    "stored", sorted(STORED.glob("[0-9]*/*.json")), ids=lambda path: "/".join(path.parts[-2:])
)
def test_a_stored_model_opens_whole(stored, tmp_path):
    module, kind = f"scrflow.{KINDS[stored.stem]}".rsplit(".", 1)
    again = tmp_path / "again.json"
    save(again, load(stored, getattr(import_module(module), kind)))
    assert holds(*(json.loads(path.read_bytes())["content"] for path in (again, stored)))


def test_each_kind_of_model_is_stored_in_the_current_version():
    assert {path.stem for path in (STORED / str(FORMAT_VERSION)).iterdir()} == set(KINDS)


@pytest.mark.parametrize(
    "study",
    ["bermudez2013", "dahamani2016", "hobek2016", "made-up-insurer", "us-market", "usta2016"],
)
def test_the_results_of_version_1_show_and_write(study, tmp_path):
    """The archive has their tables and models, without pages and figures."""
    shutil.unpack_archive(STORED / "results/1.zip", tmp_path)
    results, old = load_results(tmp_path / study), tmp_path / study
    assert "An earlier release" in repr(results)
    results.write(tmp_path / "again")
    for table in old.glob("*.csv"):
        assert (tmp_path / "again" / table.name).read_bytes() == table.read_bytes()
    assert (tmp_path / "again/report.html").exists() and len(results.figures)


def test_a_later_version_is_refused(tmp_path):
    (tmp_path / "model.json").write_text('{"format_version": 999, "content": []}')
    with pytest.raises(ScrflowError, match="Upgrade scrflow"):
        load(tmp_path / "model.json", list)
