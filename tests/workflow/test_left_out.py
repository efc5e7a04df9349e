"""In a study of several entities, one that cannot be modelled is reported and the others finish."""

import numpy as np
import pandas as pd
import pytest

from scrflow.core.errors import ScrflowError
from scrflow.studies.project import load_study
from support import QUICK, result, run_fitted, said, scrflow, synthetic_panel, write_study

DATA = {"source": "table", "path": "data.csv"}


def panel(entity, lines=("Fire", "Motor"), periods=14):
    return synthetic_panel(lines, periods, "Y", entity=entity)


@pytest.mark.workflow
def test_failures_in_a_fit_and_in_the_formula_leave_out_just_their_entities(tmp_path):
    def run(*panels, ok=True):
        pd.concat(panels).to_csv(tmp_path / "data.csv", index=False)
        return scrflow("run", "-d", tmp_path, ok=ok)

    methods = ["calibrated", "sarima"]
    write_study(tmp_path, data=DATA, methods=methods, holdout=4, calibration="qis5", **QUICK)
    # Too short for the hold-out, and of a segment that QIS5 lacks.
    short, health = panel("Short", periods=9), panel("Health", ["Medical expense"])
    shown = run(panel("Sound"), short, health)
    assert "Short is left out" in shown and "Health is left out" in shown
    assert "Health is left out" in scrflow("check", "-d", tmp_path)
    page = (tmp_path / "results/study/report.html").read_text()
    assert "Short is left out: Short, line" in page and "holding out 4 of 9" in page
    assert "Health is left out: The calibration qis5" in page
    assert "With under 8,192 draws" in page
    among_others = result(tmp_path, "capital")
    assert set(among_others.entity) == {"Sound"}
    assert "Short" not in set(result(tmp_path, "forecasts").entity)

    assert "is left out" not in run(panel("Sound"), panel("Short"))
    mended = result(tmp_path, "capital")
    assert set(mended.entity) == {"Sound", "Short"}
    assert mended.query("entity == 'Sound'").value.tolist() == among_others.value.tolist()

    assert "holding out 4 of 9" in run(short, ok=False)


@pytest.mark.parametrize("model", ["combined_ratio", "net_result"])
def test_the_other_kinds_leave_out_an_entity_with_all_its_rows(here, model):
    def run(*panels):
        table = pd.concat(panels)
        reserves = 900 + 50 * np.sin(np.arange(len(table)))
        table.assign(expenses=100, outstanding_claims=reserves).to_csv("data.csv", index=False)
        return run_fitted(load_study("study"))[1]

    write_study(".", model=model, data=DATA, draws=1000)
    # Its first line can be fitted, and its second cannot.
    young = panel("Young").query("line == 'Fire' or period > '2021'")
    results = run(panel("Sound"), young)
    assert "Young is left out: Young, line 'Motor'" in said(results, "warning")
    assert {entity for table in results.tables.values() for entity in table.entity} == {"Sound"}
    with pytest.raises(ScrflowError, match="Young, line 'Motor'"):
        run(young)
