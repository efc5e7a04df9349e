"""An earlier result is an input of the workflow like any other."""

import shutil

import pandas as pd
import pytest

import scrflow as library
from support import QUICK, result, scrflow, write_study

pytestmark = pytest.mark.workflow


def test_the_move_follows_its_earlier_result(here):
    def study(market, **keys):
        company = {"charges": {"market": market}}
        return write_study(here, model="standard_formula", company=company, **QUICK, **keys)

    library.run_study(study(40)).write("earlier")
    before = {file: file.read_bytes() for file in here.glob("earlier/*.*")}
    file = study(65, earlier="earlier")
    scrflow("run", "-d", here)
    assert result(here, "move")["change"].sum() == 25
    stored = library.load_results("results/study").move
    pd.testing.assert_frame_equal(stored, library.run_study(file).move)
    assert before == {file: file.read_bytes() for file in here.glob("earlier/*.*")}

    shutil.rmtree("earlier")
    shutil.copytree("results/study", "earlier")
    scrflow("run", "-d", here)
    assert result(here, "move")["change"].sum() == 0

    study(65)
    scrflow("run", "-d", here)
    assert not (here / "results/study/move.csv").exists()
