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
def test_a_failure_leaves_out_just_its_method_or_its_entity(tmp_path):
    def run(*panels, ok=True):
        pd.concat(panels).to_csv(tmp_path / "data.csv", index=False)
        return scrflow("run", "-d", tmp_path, ok=ok)

    def methods_of(entity):
        return set(result(tmp_path, "forecasts").query("entity == @entity").method)

    methods = ["calibrated", "sarima"]
    write_study(tmp_path, data=DATA, methods=methods, holdout=4, calibration="qis5", **QUICK)
    # Too short for the hold-out, and of a segment that QIS5 lacks.
    short, health = panel("Short", periods=9), panel("Health", ["Medical expense"])
    shown = run(panel("Sound"), short, health)
    assert "Health is left out" in shown
    assert "Health is left out" in scrflow("check", "-d", tmp_path)
    page = (tmp_path / "results/study/report.html").read_text()
    assert "holding out 4 of 9" in page
    assert "Health is left out: The calibration qis5" in page
    assert "With under 8,192 draws" in page
    among_others = result(tmp_path, "capital")
    assert set(among_others.entity) == {"Sound", "Short"}
    assert methods_of("Short") == {"calibrated"} and methods_of("Sound") == set(methods)

    assert "left out" not in run(panel("Sound"), panel("Short"))
    assert methods_of("Short") == set(methods)
    mended = result(tmp_path, "capital")
    sound = "entity == 'Sound'"
    assert mended.query(sound).value.tolist() == among_others.query(sound).value.tolist()

    write_study(tmp_path, data=DATA, methods="sarima", holdout=4, calibration="qis5", **QUICK)
    assert "Short is left out: Short, line" in run(panel("Sound"), short)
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
