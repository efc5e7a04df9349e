import doctest
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import scrflow
from support import CHECKOUT, QUICK, synthetic_panel

STUDY = QUICK | {"model": "premium_risk", "methods": ["calibrated"], "synthetic": True}
PANEL = synthetic_panel(periods=12, freq="Y", entity="<b>Acme</b>")


@pytest.fixture(scope="module")
def results():
    return scrflow.run_study(STUDY, panel=PANEL)


@pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
@pytest.mark.parametrize("name", [name for name in scrflow.__all__ if "Scrflow" not in name])
def test_the_docstrings_examples_run(name):
    (example, *_) = doctest.DocTestFinder(recurse=False).find(getattr(scrflow, name), globs={})
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_a_file_and_its_frame_give_the_same_capital(here, results):
    PANEL.to_csv("data.csv", index=False, sep=";", decimal=",")
    panel = scrflow.read_panel(Path("data.csv"))
    pd.testing.assert_frame_equal(panel, PANEL)
    data = {"source": "table", "path": Path("data.csv")}
    from_file = scrflow.run_study(STUDY | {"data": data, "seed": np.int64(1)})
    pd.testing.assert_frame_equal(from_file.capital, results.capital)
    assert [path.name for path in here.iterdir()] == ["data.csv"]


def test_a_notebook_shows_tables_and_figures_with_names_as_text(results):
    page = results._repr_html_()
    assert "<table" in page and "SYNTHETIC" in page
    assert "&lt;b&gt;Acme" in page and "<b>" not in page
    figure = results.figures["forecasts"]
    assert isinstance(figure, Figure) and figure.get_suptitle() == "SYNTHETIC DATA"
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert "allocation" in dir(results) and "Capital for premium risk" in repr(results)
    with pytest.raises(AttributeError, match="Did you mean 'capital'"):
        _ = results.captial


def test_write_replaces_its_own_files_and_no_others(results, tmp_path):
    (tmp_path / "panel.csv").write_text("mine")
    with pytest.raises(scrflow.ScrflowError, match=r"panel\.csv is in the way"):
        results.write(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["panel.csv"]
    results.write(tmp_path / "out")
    (tmp_path / "out/notes.txt").write_text("mine")
    other = scrflow.run_study(STUDY | {"lines": ["Fire"]}, panel=PANEL.assign(entity="Other"))
    other.write(tmp_path / "out")
    assert scrflow.load_results(tmp_path / "out").models == other.models
    assert (tmp_path / "out/notes.txt").exists()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: scrflow.read_panel("absent.csv"), "no file to read at 'absent.csv'"),
        (lambda: scrflow.read_panel("a.csv", shet="x"), "Did you mean 'sheet'"),
        (lambda: scrflow.run_study("absent.yaml"), "absent.yaml cannot be read"),
        (lambda: scrflow.run_study(STUDY), "`data` is missing"),
        (lambda: scrflow.run_study(STUDY, panel=PANEL.drop(columns="line")), "no column line"),
        (lambda: scrflow.run_study(STUDY, panel=PANEL.drop(index=5)), "2017"),
        (lambda: scrflow.run_study({"model": "standard_formula"}, panel=PANEL), "reads no panel"),
        (lambda: scrflow.run_study({"model": "dfa"}, panel=PANEL), "reads no panel"),
        (lambda: scrflow.run_study(CHECKOUT / "config/studies/hasgul2023.yaml"), "no data yet"),
        (lambda: scrflow.load_results("."), "no finished study"),
    ],
)
def test_bad_input(here, call, message):
    with pytest.raises(scrflow.ScrflowError, match=message):
        call()
    assert Path.cwd() == here


def test_the_package_is_typed_and_light():
    assert Path(scrflow.__file__).with_name("py.typed").exists()
    heavy = "{'pandas', 'numpy', 'pydantic', 'snakemake'}"
    code = f"import sys, scrflow; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
