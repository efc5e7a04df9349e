"""The margin of docs/extending.md, installed as another package would be."""

import os
import re
import sys
import tomllib

import numpy as np
import pytest
from pytest import approx
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

import scrflow as api
from scrflow.models.margins.registry import BUILT_IN, margin_model
from support import CHECKOUT, QUICK, result, scrflow, synthetic_panel, synthetic_ratios, write_study

PAGE = (CHECKOUT / "docs/extending.md").read_text()
EXAMPLE, PROJECT = (
    re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1] for kind in ("python", "toml")
)
STUDY = QUICK | {"model": "premium_risk", "methods": ["ets", "calibrated"]}
PANEL = synthetic_panel(periods=14, freq="Y")


@pytest.fixture
def module(tmp_path, monkeypatch):
    site, points = tmp_path / "site", tomllib.loads(PROJECT)["project"]["entry-points"]
    (site / "smoothing-1.0.dist-info").mkdir(parents=True)
    (site / "smoothing-1.0.dist-info/METADATA").write_text("Name: smoothing\nVersion: 1.0\n")
    (site / "smoothing-1.0.dist-info/entry_points.txt").write_text(
        f"[scrflow.margins]\nets = {points['scrflow.margins']['ets']}\n"
    )
    (site / "smoothing.py").write_text(EXAMPLE)
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site), prepend=os.pathsep)
    yield site / "smoothing.py"
    sys.modules.pop("smoothing", None)


def test_the_example_is_short_and_gives_statsmodels_own_intervals(module):
    assert len(EXAMPLE.splitlines()) < 60
    history = synthetic_ratios(["Fire"], 40).cumsum() / 10
    history["Fire"] -= np.arange(40) * 0.08
    paths = api.forecast_loss_ratios(history, method="ets", draws=2**18)[:, :, 0]
    predicted = ETSModel(history["Fire"]).fit(disp=False).get_prediction(40, 43)
    expected = predicted.pred_int(alpha=0.1).to_numpy().T
    assert np.quantile(paths, [0.05, 0.95], axis=0) == approx(
        expected, abs=0.02 * paths[:, 0].std()
    )


@pytest.mark.workflow
def test_it_runs_in_the_workflow_and_reruns_when_its_code_changes(module, tmp_path):
    def capital():
        rows = result(tmp_path, "capital").query("scenario == 'base' and basis == 'unexpected'")
        return rows.query("measure == 'var'").set_index("method").value

    PANEL.to_csv(tmp_path / "data.csv", index=False)
    file = write_study(tmp_path, data={"source": "table", "path": "data.csv"}, **STUDY)
    assert "Method: Calibrated" in scrflow("run", "-d", tmp_path)
    before, models = capital(), tmp_path / "results/study/models"
    counts = result(tmp_path, "backtest").groupby("method").forecasts.max()
    assert counts.to_dict() == {"calibrated": 12, "ets": 12}
    assert "ets" in (tmp_path / "results/study/report.html").read_text()
    assert api.run_study(file).capital.equals(api.load_results(models.parent).capital)

    untouched = {path: path.stat().st_mtime_ns for path in models.rglob("*calibrated.json")}
    module.write_text(EXAMPLE.replace("errors = shocks *", "errors = 2 * shocks *"))
    scrflow("run", "-d", tmp_path)
    assert (capital() / before).to_dict() == approx({"calibrated": 1, "ets": 2})
    assert untouched == {path: path.stat().st_mtime_ns for path in untouched} != {}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("earlier_errors + errors", "earlier_errors + errors * np.nan", "not finite"),
        (
            "return self.level + self.alpha * earlier_errors + errors",
            "return errors[:, 0]",
            "shape",
        ),
        ("self.residuals.tolist()", "self.residuals", "not JSON"),
        ("shocks * np", "np.random.normal(size=shocks.shape) * np", "no random numbers"),
        ("fitted.resid)", "fitted.resid * np.nan)", "residuals of ets"),
        ("def save", "def store", "must have fit, residuals"),
        ("import numpy as np", "import absent", "cannot be loaded from smoothing:Smoothing"),
        ('error="add"', 'error="other"', "Acme, line 'Fire' cannot be fitted by ets"),
    ],
)
def test_a_faulty_margin_is_refused_with_its_mend(module, old, new, message):
    assert old in EXAMPLE
    module.write_text(EXAMPLE.replace(old, new))
    with pytest.raises(api.ScrflowError, match=message):
        api.run_study(STUDY | {"methods": "ets"}, panel=PANEL)


def test_its_warnings_reach_the_report_and_it_is_given_the_premiums(module):
    telling = "import warnings; warnings.warn(f'Premium {premiums.iloc[-1]}.')\n        fitted ="
    module.write_text(EXAMPLE.replace("fitted =", telling))
    notices = api.run_study(STUDY | {"methods": "ets"}, panel=PANEL).notices
    told = {each.line: each.arguments["message"] for each in notices if "Premium" in each.text}
    assert told == {"Fire": "Premium 1130.25.", "Motor": "Premium 2130.5."}


@pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
@pytest.mark.parametrize("method", BUILT_IN)
def test_the_built_in_margins_keep_the_protocol(method):
    ratios, kind = synthetic_ratios(["Fire"], 14, "Y")["Fire"], margin_model(method)
    model = kind.fit(ratios, 1000 + 0 * ratios, 3)
    assert isinstance(model, api.MarginModel)
    shocks, uniforms = np.outer([-2, 0, 2], np.ones(3)), np.full((3, 2), 0.5)
    paths = model.paths(shocks, uniforms)
    assert (np.diff(paths, axis=0) > 0).all() and paths[1] == approx([0.8] * 3, abs=0.2)
    assert np.array_equal(kind.load(model.save()).paths(shocks, uniforms), paths)
