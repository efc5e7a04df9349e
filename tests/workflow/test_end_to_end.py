import json
import re
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
import yaml
from pytest import approx

from scrflow.data.synthetic.generators import generate
from scrflow.pipeline.fingerprint import files_used
from support import CHECKOUT, QUICK, SMALL_SEARCH, result, scrflow, synthetic_panel, write_study

pytestmark = pytest.mark.workflow
TABLE = {"source": "table", "path": "data.csv"}
# The library is forgotten after each script. Other packages stay, being slow to import.
IMPORT_EACH_AFRESH = """
import importlib, json, sys

loaded = {}
for script in sys.argv[1:]:
    importlib.import_module(script)
    ours = [name for name in sys.modules if name.startswith("scrflow")]
    loaded[script] = [sys.modules.pop(name).__file__ for name in ours]
print(json.dumps(loaded))
"""


def quick_defaults(folder):
    (folder / "config/config.yaml").write_text(yaml.safe_dump(QUICK | SMALL_SEARCH))


def test_the_unit_of_money_changes_no_ratio(tmp_path):
    panel = synthetic_panel(periods=20)
    for name, unit in (("plain", 1), ("scaled", 1e6)):
        money = panel.assign(**panel[["earned_premium", "incurred_losses"]] * unit)
        money.to_csv(tmp_path / f"{name}.csv", index=False)
        data = TABLE | {"path": f"{name}.csv"}
        write_study(tmp_path, name, data=data, network={"max_hidden": 2}, **QUICK)
    scrflow("run", "-d", tmp_path)
    plain, scaled = (result(tmp_path, "capital", name) for name in ("plain", "scaled"))
    assert {"calibrated", "sarima", "hybrid", "hybrid_boxcox"} < set(plain.method)
    assert scaled.ratio.tolist() == approx(plain.ratio.tolist(), rel=1e-9)
    assert plain.query("basis != 'formula'").mc_error.notna().all()

    var = plain.query("scenario == 'base' and basis == 'unexpected' and measure == 'var'")
    var, bridge = var.set_index("method").value, result(tmp_path, "bridge", "plain")
    assert bridge.step.tolist() == ["sarima", "model", "parameter", "tail", "dependence"]
    assert [bridge.change[0], bridge.change.sum()] == approx([var.sarima, var.calibrated])
    allocated = result(tmp_path, "allocation", "plain").groupby("method").allocated.sum()
    assert allocated.to_dict() == approx(var.to_dict())
    assert set(result(tmp_path, "backtest", "plain").method) == set(var.index)


def test_the_calibrated_model_alone_and_what_if_without_a_refit(tmp_path):
    synthetic_panel(periods=16).to_csv(tmp_path / "data.csv", index=False)
    study = QUICK | {"data": TABLE, "methods": "calibrated"}
    write_study(tmp_path, **study)
    assert "Method: Calibrated" in scrflow("run", "-d", tmp_path)
    models = {path: path.stat().st_mtime_ns for path in tmp_path.glob("results/*/models/**/*.json")}
    assert {path.name for path in models} == {"calibrated.json", "vine-calibrated.json"}

    scenarios = {"<none>": {"volumes": {"fire": 0, "motor": 0}}, "2027": {"level": {"Fire": 2}}}
    write_study(tmp_path, **study, scenarios=scenarios, mix={"Fire": [0, 1], "Motor": [0, 1]})
    assert "Warning: Pydantic" not in scrflow("run", "-d", tmp_path)
    assert models == {path: path.stat().st_mtime_ns for path in models}
    assert {*scenarios, "best_mix"} < set(result(tmp_path, "capital").scenario)
    assert "&lt;none&gt;" in (tmp_path / "results/study/report.html").read_text()

    write_study(tmp_path, **study, scenarios={"typo": {"quota_share": {"Fier": 0.5}}})
    assert "Did you mean 'Fire'" in scrflow("check", "-d", tmp_path, ok=False)


def test_the_full_backtest_is_a_target_of_its_own(tmp_path):
    synthetic_panel(["Fire"], periods=14, freq="Y").to_csv(tmp_path / "data.csv", index=False)
    write_study(tmp_path, data=TABLE, methods=["calibrated", "sarima"], **QUICK)
    scrflow("run", "-d", tmp_path, "--", "results/study/backtest_full.csv")
    counts = result(tmp_path, "backtest_full").groupby("method").forecasts.max()
    assert counts.to_dict() == {"calibrated": 6, "sarima": 6}


def test_monthly_entities_with_one_line_or_two(tmp_path):
    first = synthetic_panel(["Fire"], 40, "M", entity="A")
    second = synthetic_panel(["Fire", "Pets"], 30, "M", seed=1, entity="B")
    pd.concat([first, second]).to_csv(tmp_path / "data.csv", index=False)
    write_study(tmp_path, data=TABLE, methods="sarima", **QUICK)
    output = scrflow("run", "-d", tmp_path)
    assert "A: " in output and "B: " in output and "report.html" in output
    assert set(result(tmp_path, "vine").entity) == {"B"}
    assert result(tmp_path, "forecasts").query("entity == 'A'").period.tolist()[::11] == [
        "2015-05",
        "2016-04",
    ]
    page = (tmp_path / "results/study/report.html").read_text()
    assert "no copula" in page and "No known segment for &#39;Pets&#39;" in page


def test_a_failing_study_says_why_and_the_others_finish(tmp_path):
    panel = synthetic_panel(["Fire"], periods=10, freq="Y")
    panel.to_csv(tmp_path / "data.csv", index=False)
    panel.assign(incurred_losses=panel.earned_premium).to_csv(tmp_path / "flat.csv", index=False)
    write_study(tmp_path, "good", data=TABLE, methods="sarima", **QUICK)
    write_study(tmp_path, "bad", data=TABLE | {"path": "flat.csv"}, methods="sarima", **QUICK)
    for command in ("check", "run"):
        assert "Acme, line 'Fire' has the constant loss ratio" in scrflow(
            command, "-d", tmp_path, ok=False
        )
    assert (tmp_path / "results/good/report.html").exists()
    scrflow("run", "-d", tmp_path, "good")
    assert "Nothing to be done" in scrflow("run", "-d", tmp_path, "good", "--", "-n")


def test_the_thesis_study_runs_once_workbooks_are_in_its_folder(tmp_path):
    scrflow("init", tmp_path)
    quick_defaults(tmp_path)
    assert "hasgul2023 is skipped" in scrflow("check", "-d", tmp_path)
    generate("turkey_market", tmp_path / "data/hasgul2023")
    scrflow("run", "-d", tmp_path, "hasgul2023")
    capital = result(tmp_path, "capital", "hasgul2023")
    equal = capital.query(
        "scenario == 'equal_volumes' and method == 'standard_formula' and measure == 'scr'"
    )
    assert round(equal.value.item(), 1) == 91.7
    health = result(tmp_path, "sarima", "hasgul2023").query("line == 'HASTALIK-SAĞLIK'")
    assert health[[*"pdqPDQ", "periods"]].to_numpy().tolist() == [
        [1, 1, 0, 0, 1, 1, 40],
        [1, 1, 0, 1, 1, 0, 40],
    ]
    assert result(tmp_path, "networks", "hasgul2023").kept.sum() == 10
    scores = pd.read_csv(tmp_path / "results/reproduction.csv").query("paper == 'hasgul2023'")
    waiting = scores[scores.status == "needs_data"]
    # Only the tables that are inputs, and health's network, which the study switches off.
    assert (
        len(scores) > 300 and waiting.dropna(subset="published").item.str.startswith("Health").all()
    )
    # The generator's levels and spreads survive the workbooks and the reader.
    mtpl = (
        result(tmp_path, "descriptives", "hasgul2023")
        .set_index("line")
        .loc["KARA ARAÇLARI SORUMLULUK"]
    )
    assert [mtpl["mean"], mtpl["sd"]] == approx([1.17, 0.18], abs=1e-6)


def test_the_stand_ins_take_each_kind_through_its_data_path(tmp_path):
    scrflow("init", tmp_path)
    quick_defaults(tmp_path)
    names = ["motor-synthetic", "spain-synthetic", "claims-synthetic"]
    assert scrflow("run", "-d", tmp_path, *names, cores=2).count("(SYNTHETIC)") == 3
    assert result(tmp_path, "capital", names[0]).entity.nunique() == 4
    assert "estimated" in set(result(tmp_path, "capital", names[1]).scenario)
    assert len(result(tmp_path, "reserves", names[2])) == 12
    assert "reproduction.html" in (tmp_path / "results/index.html").read_text()


def test_the_real_costa_rican_file_unedited(tmp_path, real_data):
    source = real_data / "costa-rica/ins_quarterly.csv"
    scrflow("init", tmp_path, "--data", source)
    quick_defaults(tmp_path)
    scrflow("run", "-d", tmp_path)
    ours = result(tmp_path, "loss_ratios", "ins-quarterly")
    theirs = pd.read_csv(source).sort_values(["ramo", "anio", "trimestre"])
    assert ours.line.nunique() == 10 and (ours.loss_ratio < 0).sum() == 39
    assert ours.loss_ratio.tolist() == approx(theirs.loss_ratio.tolist(), abs=2e-4)
    assert "miscellaneous" not in set(result(tmp_path, "volumes", "ins-quarterly").segment)


def test_spain_from_the_real_eiopa_file_unedited(tmp_path, real_data):
    (source,) = real_data.glob("eiopa/SQ_*.csv")
    write_study(
        tmp_path,
        data={"source": "eiopa", "path": str(source)},
        entities=["Spain"],
        **QUICK | SMALL_SEARCH,
    )
    assert re.search(r"SPAIN: [\d.]+ billion EUR", scrflow("run", "-d", tmp_path))


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=CHECKOUT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    synthetic_panel(["Fire"], periods=10, freq="Y").to_csv(tmp_path / "my.csv", index=False)
    environment = {
        "PYTHONPATH": str(tmp_path / "site"),
        "PATH": "/usr/bin:/bin",
        "HOME": str(tmp_path),
    }
    for arguments in (
        ["init", "p", "--data", "my.csv"],
        ["run", "-d", "p", "--", "--config", "draws=1000"],
    ):
        subprocess.run(
            [sys.executable, "-m", "scrflow", *arguments], cwd=tmp_path, env=environment, check=True
        )
    assert (tmp_path / "p/results/my/report.html").exists()
    assert (
        str(CHECKOUT / "workflow") not in (tmp_path / "p/results/.logs/snakemake.log").read_text()
    )


def test_init_overwrites_nothing(tmp_path):
    synthetic_panel().to_csv(tmp_path / "my.csv", index=False)
    scrflow("init", tmp_path / "p", "--data", tmp_path / "my.csv")
    assert "exists already" in scrflow(
        "init", tmp_path / "p", "--data", tmp_path / "my.csv", ok=False
    )
    shutil.rmtree(tmp_path / "p/config")
    (tmp_path / "p/resources/my.csv").write_text("edited")
    assert "differs" in scrflow("init", tmp_path / "p", "--data", tmp_path / "my.csv", ok=False)


def test_a_rules_fingerprint_covers_all_that_its_script_imports():
    folder = CHECKOUT / "workflow/scripts"
    scripts = sorted(path.stem for path in folder.glob("*.py"))
    command = [sys.executable, "-c", IMPORT_EACH_AFRESH, *scripts]
    loaded = json.loads(subprocess.check_output(command, cwd=folder))
    for script in scripts:
        modules = {file for file in loaded[script] if not file.endswith("__init__.py")}
        assert modules and modules <= set(map(str, files_used(script))), script
