"""Models of each released format version open whole. Never regenerate the files in stored/."""

import json
from importlib import import_module

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.core.storage import load, save
from support import CHECKOUT

KINDS = {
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


@pytest.mark.parametrize("name", KINDS)
def test_version_1_opens_whole(name, tmp_path):
    module, kind = f"scrflow.{KINDS[name]}".rsplit(".", 1)
    stored, again = CHECKOUT / f"tests/stored/1/{name}.json", tmp_path / "again.json"
    save(again, load(stored, getattr(import_module(module), kind)))
    assert holds(*(json.loads(path.read_bytes())["content"] for path in (again, stored)))


def test_a_later_version_is_refused(tmp_path):
    (tmp_path / "model.json").write_text('{"format_version": 999, "content": []}')
    with pytest.raises(ScrflowError, match="Upgrade scrflow"):
        load(tmp_path / "model.json", list)
