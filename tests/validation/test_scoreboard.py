import shutil
from pathlib import Path

import numpy as np
import pytest
import pyvinecopulib as pv
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.core.schema import validated
from scrflow.report.pages import index_page
from scrflow.studies.project import load_study
from scrflow.validation import recovery
from scrflow.validation.derived import read_paper
from scrflow.validation.recursion import recursive_draws
from scrflow.validation.scoreboard import score_papers
from scrflow.validation.scoreboard_page import scoreboard_page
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
    [("hobek2016", 51, 1), ("bermudez2013", 41, 4), ("usta2016", 24, 7)],
)
def test_the_papers_figures_are_reproduced(name, reproduced, differs):
    rows = scores(name).query("origin == 'paper'")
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
    rows = rows.query("origin == 'paper'")
    counts = rows.groupby(["paper", "status"]).size()
    assert [counts["hasgul2023", "reproduced"], counts["hasgul2023", "differs"]] == [12, 1]
    assert [counts["dahamani2016", "reproduced"], counts["dahamani2016", "differs"]] == [21, 1]
    assert set(rows.query("paper == 'bermudez2013'").status) == {"needs_data"}


def test_a_cell_inherits_its_keys_and_a_misspelt_one_is_refused():
    keys = {
        "table": "1",
        "from": "capital",
        "take": "value",
        "evidence": "formula",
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


def test_bermudez_is_shown_under_both_divisors_and_our_ratios_count_apart():
    rows = scores("bermudez2013")
    ours, printed = rows.query("table == '3'"), rows.query("origin == 'second_reading'")
    assert ours.computed.to_numpy() == approx(printed.computed.to_numpy() * (9 / 8) ** 0.5)
    assert (ours.tolerance / ours.published).max() == approx(0.035)
    assert (printed.computed < printed.published).all() and len(printed) == 30
    assert (rows.origin == "own_ratio").sum() == 27
    index = index_page([], {}, rows.to_dict("records"))
    assert "".join(f'<td class="number">{n}</td>' for n in (0, 11, 30, 0, 4, 1)) in index


def test_without_the_papers_data_only_synthetic_rows_are_fits():
    fits = score_papers({}).query("evidence == 'fit' and status != 'needs_data'")
    assert set(fits.origin) == {"synthetic"} and fits.paper.nunique() == 5
    assert (fits.status == "reproduced").all() and fits.note.str.startswith("Synthetic").all()


def test_a_biased_fit_does_not_recover_the_model(monkeypatch):
    fit = recovery.fit_distribution
    monkeypatch.setattr(recovery, "fit_distribution", lambda x, family: fit(1.1 * x, family))
    size = next(iter(read_paper("usta2016").recoveries()))
    assert abs(size.estimate - size.truth) > 4 * size.error


def test_the_page_opens_with_each_paper_and_says_a_reason_once():
    page = scoreboard_page(score_papers({}))
    assert page[: page.index("<h2>")].count("Waits for data") == 5
    for reason in ("currency charge is zero", "their ratios are not printed", "fills in once"):
        assert page.count(reason) == 1
    assert "usta2016 has not been run. Once it has" in page


@pytest.mark.parametrize("seed", range(3))
def test_the_recursive_sampler_is_the_inverse_rosenblatt_transform(seed):
    rng = np.random.default_rng(seed)

    def pair():
        rotation = int(rng.choice([0, 90, 180, 270]))
        return pv.Bicop(pv.families.clayton, rotation, rng.uniform(0.3, 2, (1, 1)))

    structure = pv.RVineStructure.sample(5, seeds=[seed])
    pairs = [[pair() for _ in range(edges)] for edges in (4, 3, 2, 1)]
    vine, uniforms = pv.Vinecop.from_structure(structure, pair_copulas=pairs), rng.random((200, 5))
    assert recursive_draws(vine, uniforms) == approx(vine.inverse_rosenblatt(uniforms), abs=1e-7)
