import shutil
from pathlib import Path

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.core.schema import validated
from scrflow.studies.project import load_study
from scrflow.validation.scoreboard import score_papers
from scrflow.validation.specification import PublishedTable
from support import CHECKOUT, run_fitted

pytestmark = pytest.mark.usefixtures("here")
DRAWS = {"draws": 2**17}


def scores(name, old="", new=""):
    shutil.copytree(CHECKOUT / "config", "config", dirs_exist_ok=True)
    study = CHECKOUT / f"config/studies/{name}.yaml"
    assert old in study.read_text()
    Path(f"config/studies/{name}.yaml").write_text(study.read_text().replace(old, new))
    tables = run_fitted(load_study(name, DRAWS))[1].tables
    return score_papers(
        {name: {key: table.infer_objects() for key, table in tables.items()}}
    ).query("paper == @name")


@pytest.mark.parametrize(
    ("name", "reproduced", "differs"),
    [("hobek2016", 51, 1), ("bermudez2013", 68, 4), ("usta2016", 24, 6)],
)
def test_the_papers_figures_are_reproduced(name, reproduced, differs):
    rows = scores(name)
    assert [(rows.status == status).sum() for status in ("reproduced", "differs")] == [
        reproduced,
        differs,
    ]
    assert rows.note.str.len().min() > 20


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("hobek2016", "[0.110, 0.097]", "[0.110, 0.12]", "5.8, Large, VaR"),
        ("hobek2016", "factor: false", "factor: true", "5.6, Large, charge"),
        ("bermudez2013", "[0.46, 1.38]", "[0.46, 0.0138]", "table 3, Gaussian, independent"),
        ("usta2016", "discount_rate: 0.09", "discount_rate: 0.13", "4.5, Mean present value"),
    ],
)
def test_a_changed_input_moves_the_figures_and_fails_the_build(name, old, new, message):
    with pytest.raises(ScrflowError, match=message):
        scores(name, old, new)


def test_what_needs_no_study_is_always_scored():
    rows = score_papers({})
    counts = rows.groupby(["paper", "status"]).size()
    assert [counts["hasgul2023", "reproduced"], counts["hasgul2023", "differs"]] == [12, 1]
    assert [counts["dahamani2016", "reproduced"], counts["dahamani2016", "differs"]] == [21, 1]
    assert set(rows.query("paper == 'bermudez2013'").status) == {"needs_data"}


def test_a_cell_inherits_its_keys_and_a_misspelt_one_is_refused():
    keys = {
        "table": "1",
        "from": "capital",
        "take": "value",
        "plus": 1,
        "rows": {"a": {"where": {"entity": "A"}, "plus": 2}},
        "columns": {"x": {"where": {"year": 2020}}, "y": {}, "z": {"plus": 3}},
        "published": ["1.50 - 2"],
        "cells": {"a, z": {"plus": 0}},
    }
    first, last = validated(PublishedTable, keys, "paper").figures()
    assert (first.where, first.plus, last.plus) == ({"entity": "A", "year": 2020}, 2, 0)
    assert str(first.printed) == "1.50"
    with pytest.raises(ScrflowError, match="unknown key `alow`"):
        validated(PublishedTable, keys | {"alow": 0.1}, "paper")
