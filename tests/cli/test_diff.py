import json

import pandas as pd
import pytest

from scrflow.cli.diff import differences
from scrflow.core.errors import ScrflowError
from support import synthetic_panel


def results(folder, panel, values, seed=1, order=0, versions=()):
    folder.mkdir()
    settings = {"model": "premium_risk", "seed": seed}
    facts = {
        "settings": settings,
        "versions": dict(versions),
        "synthetic": False,
        "inputs": {"a.csv": str(order)},
    }
    (folder / "provenance.json").write_text(json.dumps(facts))
    panel.to_csv(folder / "panel.csv", index=False)
    keys = {"entity": "Acme", "scenario": "base", "basis": "unexpected", "measure": "var"}
    capital = pd.DataFrame({"method": ["calibrated", "sarima"], "value": values, "mc_error": 1.0})
    capital.assign(**keys).to_csv(folder / "capital.csv", index=False)
    (folder / "sarima.csv").write_text(f"entity,line,transform,p\nAcme,Fire,none,{order}\n")
    return folder


def test_each_kind_of_change_is_named(tmp_path):
    panel = synthetic_panel(periods=9)
    old = results(tmp_path / "old", panel[panel.period < "2014"], [100.0, 80.0])
    panel.loc[0, "earned_premium"] = 999
    new = results(tmp_path / "new", panel, [110.0, 82.0], seed=2, order=1)
    assert [line.strip() for line in differences(old, new, False) if line[0] == " "] == [
        "Acme, base, calibrated, unexpected, var: 100.0 -> 110.0 (+10.0%), beyond Monte "
        "Carlo error",
        "Acme, base, sarima, unexpected, var: 80.00 -> 82.00 (+2.5%), within Monte Carlo error",
        "seed: 1 -> 2",
        "a.csv changed",
        "Acme, Fire, 2012Q1: earned_premium restated, 1,000.25 -> 999",
        "Acme: 2014Q1 added for Fire, Motor",
        "sarima, Acme, Fire, none: p 0 -> 1",
    ]
    move, *sections = differences(new, new, True)
    assert move.startswith("Move: not computed.")
    assert all(line.endswith("no change") for line in sections)
    with pytest.raises(ScrflowError, match="holds no finished study"):
        list(differences(tmp_path, new, False))


def test_versions_of_libraries_take_one_line(tmp_path):
    versions = {"scrflow": "2", "numpy": "3", "scipy": "4"}
    old = results(tmp_path / "old", synthetic_panel(), [1.0, 2.0])
    new = results(tmp_path / "new", synthetic_panel(), [1.0, 2.0], versions=versions)
    assert [line.strip() for line in differences(old, new, False) if line[0] == " "] == [
        "scrflow: not set -> 2",
        "2 versions of libraries changed, which --all shows",
    ]
    assert "  scipy: not set -> 4" in differences(old, new, True)


def test_an_external_model_is_compared_by_its_forecasts(tmp_path):
    old, new = (results(tmp_path / name, synthetic_panel(), [1.0, 2.0]) for name in "ab")
    for folder, median in ((old, 0.7), (new, 0.8)):
        rows = [f"Acme,{method},Fire,2020,{median},1.5" for method in ("sarima", "ets")]
        (folder / "forecasts.csv").write_text(
            "\n".join(["entity,method,line,period,p50,p995", *rows])
        )
    changes = [line.strip() for line in differences(old, new, False) if line[0] == " "]
    assert changes == ["forecasts, Acme, ets, Fire, 2020: p50 0.7 -> 0.8"]
