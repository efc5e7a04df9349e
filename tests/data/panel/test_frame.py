"""A frame that is handed over in Python is selected and checked as a user's table is."""

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from scrflow.core.errors import ScrflowError
from scrflow.core.storage import as_stored
from scrflow.data.panel.frame import panel_from_frame
from scrflow.studies.common.reading import read_panel
from scrflow.studies.project import load_study
from support import CHECKOUT, said, synthetic_panel

PANEL = synthetic_panel(periods=8)
QUARTERS = pd.PeriodIndex(PANEL.period, freq="Q")


def read(frame, entities=None, lines=None, volumes=None):
    return panel_from_frame(frame, entities, lines, volumes or {})


@pytest.mark.parametrize(
    "name", ["turkey-synthetic", "motor-synthetic", "spain-synthetic", "us-market"]
)
def test_a_shipped_studys_panel_comes_back(name, monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    study = load_study(name)
    table = read_panel(study).table
    for frame in (table, as_stored(table)):
        panel = read(frame, study.entities, study.line_names(), study.stated_volumes())
        assert_frame_equal(panel.table, frame, check_exact=True)


@pytest.mark.parametrize(
    "periods",
    [
        QUARTERS,
        QUARTERS.asfreq("Q-MAR"),
        QUARTERS.start_time,
        QUARTERS.end_time,
        QUARTERS.start_time.tz_localize("Europe/Istanbul"),
        QUARTERS.end_time.date,
        QUARTERS.year * 10 + QUARTERS.quarter,
    ],
)
def test_periods_of_any_type_in_any_order(periods):
    frame = PANEL.assign(period=periods).sample(frac=1, random_state=0)
    before = frame.copy()
    assert_frame_equal(read(frame).table, PANEL, check_exact=True)
    assert_frame_equal(frame, before)


def test_years_as_integers_other_dtypes_and_no_entity():
    frame = pd.DataFrame(
        {
            "line": pd.Categorical(["007", "007"]),
            "period": [2018, 2019],
            "earned_premium": pd.array([10, 12], dtype="Int64"),
            "incurred_losses": np.float32([6, 7.5]),
            "expenses": pd.NA,
        }
    )
    assert read(frame).table.to_numpy().tolist() == [
        ["Portfolio", "007", "2018", 10, 6],
        ["Portfolio", "007", "2019", 12, 7.5],
    ]


def test_selection_volumes_and_warnings():
    both = pd.concat([PANEL, PANEL.assign(entity="Other")])
    assert_frame_equal(read(both, ["acme"], ["fire"]).table, PANEL[:8])
    with pytest.raises(ScrflowError, match="Did you mean 'Motor'"):
        read(PANEL, lines=["Moter"])
    ratios = PANEL.iloc[:8, :3].assign(loss_ratio=0.5)
    assert set(read(ratios, volumes={"Fire": 400}).table.incurred_losses) == {50}
    assert "in one unit?" in said(read(PANEL.assign(earned_premium=1.0)), "warning")


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("earned_premium", 0, "earned premium of 0"),
        ("earned_premium", np.inf, "'inf' is not a number"),
        ("earned_premium", True, "'True' is not a number"),
        ("incurred_losses", np.nan, "no incurred_losses for 2012Q4"),
        ("incurred_losses", [1, 2], "is not a number"),
        ("period", pd.NaT, "the period is missing"),
        ("period", "soon", "not a period"),
        ("line", None, "the line is missing"),
    ],
)
def test_errors_name_the_row_by_its_label_and_the_column(column, value, message):
    frame = PANEL.astype(object).set_axis(range(100, 116))
    frame.at[103, column] = value
    with pytest.raises(ScrflowError, match=message) as refused:
        read(frame)
    assert refused.match(rf"`panel`, row 103, column . \('{column}'\)")


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.concat([PANEL, PANEL[2:3]]), r"row 2 \(position 16\).*duplicate.*\(position 2\)"),
        (PANEL.drop(index=3), "has a gap: 2012Q4"),
        (PANEL.drop(columns="earned_premium"), "no column earned_premium"),
        (PANEL[:0], "no rows"),
        ("panel.csv", "must be a pandas DataFrame"),
    ],
)
def test_unusable_frames(frame, message):
    with pytest.raises(ScrflowError, match=message):
        read(frame)
