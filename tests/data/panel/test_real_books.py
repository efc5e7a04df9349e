"""What real books have: thin periods, unwritten lines, faulty entities and chosen lines."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from scrflow.core.errors import ScrflowError, ScrflowWarning
from scrflow.data.panel.frame import panel_from_frame
from support import panel_of, said, synthetic_panel

pytestmark = pytest.mark.usefixtures("here")
FLOWS = ["earned_premium", "incurred_losses"]
A, B = (synthetic_panel(periods=16, seed=n, entity=name) for n, name in enumerate("AB"))
KINDS = ["premium_risk", "combined_ratio", "net_result"]


def read(*frames, data=None, **study):
    pd.concat(frames).to_csv("data.csv", index=False)
    return panel_of("data.csv", study=study, **(data or {}))


def edited(rows, value, columns="earned_premium", frame=A):
    frame = frame.copy()
    frame.loc[rows, columns] = value
    return frame


def of_kind(panel, kind):
    return [notice for notice in panel.notices if notice.kind == kind]


def warned(panel):
    return [notice.kind for notice in panel.notices if notice.severity == "warning"]


def series(panel):
    return set(panel.table.entity + " " + panel.table.line)


@pytest.mark.parametrize("premium", [0, -35, 4])
@pytest.mark.parametrize("row", [0, 1, 7, 14, 15])
def test_a_thin_period_is_kept_and_is_neither_a_change_of_unit_nor_an_outlier(row, premium):
    frame = edited([row, 20, 21], premium)
    panel = read(frame)
    assert panel.table[FLOWS].to_numpy().tolist() == frame[FLOWS].to_numpy().tolist()
    assert warned(panel) == ["thin_premium"]
    assert f"'Fire' ({A.period[row]}), 'Motor' (2013Q1 to 2013Q2)" in said(panel)


def test_only_premium_risk_takes_any_premium_from_files_and_frames():
    frame = edited([7], -35)
    with pytest.raises(ScrflowError, match="earned premium of -35"):
        read(frame, model="combined_ratio")
    assert panel_from_frame(frame, None, None, {}, takes_any_premium=True).table.equals(frame)
    with pytest.warns(ScrflowWarning, match="2013Q4"):
        assert scrflow.read_panel("data.csv").earned_premium[7] == -35


@pytest.mark.parametrize("seed", range(10))
def test_the_checks_cope_with_any_premiums(seed):
    premiums = np.random.default_rng(seed).choice([0, 0, -50, 1e-3, 900], len(A))
    volumes = {"Fire": 1.0, "Motor": 1.0}
    frame = A.assign(earned_premium=premiums * (seed > 0))
    table = panel_from_frame(frame, None, None, volumes, takes_any_premium=True).table
    assert table.earned_premium.tolist() == frame.earned_premium.tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_a_markets_full_grid(kind):
    panel = read(edited(slice(0, 5), 0, FLOWS), edited(slice(16, 31), 0, FLOWS, B), model=kind)
    assert series(panel) == {"A Fire", "A Motor", "B Fire"} and not warned(panel)
    assert "'Fire' starts in 2013Q3" in said(panel) and "empty: Motor" in said(panel)
    assert len(panel.table) == 10 + 16 + 16


def test_a_line_without_premium_in_the_last_year_is_dormant_unless_it_has_a_volume():
    frame = edited(slice(12, 15), [0.1, 0.2, -0.3, 0])
    assert series(read(frame)) == {"A Motor"} and warned(read(frame)) == ["dormant_lines"]
    stated = read(frame, lines={"fire": {"volume": 100}}, other_lines="keep")
    assert series(stated) == {"A Fire", "A Motor"}


FAULTY = {
    "gap": B.drop(index=20),
    "ends in": B[:-1],
    "duplicate": pd.concat([B, B[20:21]]),
    "elsewhere written": edited([20], "MOTOR", "line", B),
    "negative": edited(slice(16, 31), -500, "incurred_losses", B),
}


@pytest.mark.parametrize(("reason", "faulty"), FAULTY.items())
def test_a_fault_blocks_only_the_entity_and_line_that_have_it(reason, faulty):
    panel = read(A, faulty)
    (notice,) = of_kind(panel, "entity_left_out")
    assert series(panel) == {"A Fire", "A Motor"} and notice.entity == "B" and reason in notice.text
    assert not warned(read(A, faulty, entities=["A"]))
    assert series(read(A, faulty, lines=["Fire"])) == {"A Fire", "B Fire"}
    with pytest.raises(ScrflowError, match=reason):
        read(A, faulty, entities=["B"])


def test_a_duplicate_counts_in_a_group_and_as_the_base_of_a_year_to_date_figure():
    with pytest.raises(ScrflowError, match="duplicate"):
        read(A, FAULTY["duplicate"], data={"groups": {"G": ["A", "B"]}})
    assert len(read(FAULTY["duplicate"], data={"start": "2013Q2"}).table) == 22
    with pytest.raises(ScrflowError, match="duplicate"):
        read(FAULTY["duplicate"], data={"start": "2013Q2", "cumulative": True})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cumulative", [False, True])
def test_no_line_vanishes(kind, cumulative):
    totals = A.groupby(["entity", "period"], as_index=False)[FLOWS].sum().assign(line="Total")
    frame = pd.concat([A, totals], ignore_index=True)
    if cumulative:
        frame[FLOWS] = frame.groupby(["line", frame.period.str[:4]])[FLOWS].cumsum()
    year = A[A.period.between("2014Q3", "2015Q2")].groupby("line").earned_premium.sum()
    study = {"model": kind, "data": {"cumulative": cumulative, "end": "2015Q2"}}
    for choice, severity in ((None, "warning"), ("drop", "note")):
        panel = read(frame.round(2), lines=["Fire"], other_lines=choice, **study)
        (notice,) = of_kind(panel, "lines_dropped")
        assert series(panel) == {"A Fire"} and notice.severity == severity
        assert notice.arguments == {"lines": ["Motor"], "share": approx(year.Motor / year.sum())}
    kept = read(frame.round(2), lines=["Fire"], other_lines="keep", **study)
    assert series(kept) == {"A Fire", "A Motor"} and not of_kind(kept, "lines_dropped")
    with pytest.raises(ScrflowError, match="count twice"):
        read(frame.round(2), lines=["Total"], other_lines="keep", **study)


def test_dropped_lines_without_premiums_have_no_share():
    ratios = A.iloc[:, :3].assign(loss_ratio=A.incurred_losses / A.earned_premium)
    panel = read(ratios, lines={"Fire": {"volume": 100}})
    assert "leaves out Motor. Set `other_lines: keep`" in said(panel, "warning")


@pytest.mark.parametrize(
    ("spread", "premium", "ratio", "flagged"),
    [
        (0.002, 1000, 0.38, False),
        (0.002, 1000, 0.60, True),
        (0.002, 100, 0.60, False),
        (0.05, 1000, 1.00, True),
        (0.05, 250, 1.00, False),
        (0.05, 250, 2.00, True),
    ],
)
def test_an_outlier_is_material_and_weighed_by_its_premium(spread, premium, ratio, flagged):
    ratios = 0.41 + spread * np.resize([-1, 0, 1], 16)
    frame = A[:16].assign(earned_premium=1000.0, incurred_losses=(1000 * ratios).round())
    frame.loc[7, FLOWS] = premium, round(premium * ratio)
    assert warned(read(frame)) == ["outlier"] * flagged


@pytest.mark.parametrize(
    ("others", "ratio", "flagged"),
    [(0, 0.50, False), (0, 0.52, True), (0, 0.30, True), (9000, 0.80, False), (9000, 0.82, True)],
)
def test_an_outlier_is_material_to_its_line_and_to_the_book(others, ratio, flagged):
    """Beside other lines of 9,000 a quarter, 1% of the annual premium is 40 points of this one."""
    ratios = 0.41 + 0.002 * np.resize([-1, 0, 1], 16)
    line = A[:16].assign(earned_premium=1000.0, incurred_losses=(1000 * ratios).round())
    rest = line.assign(line="Rest", earned_premium=others, incurred_losses=0.6 * others)
    line.loc[7, "incurred_losses"] = round(1000 * ratio)
    assert warned(read(line, rest) if others else read(line)) == ["outlier"] * flagged


def test_many_alike_notices_become_one():
    frame = synthetic_panel(list("VWXYZ"), periods=16)
    frame.loc[frame.period == "2012Q1", FLOWS] = 0
    frame.loc[frame.period == "2014Q1", "incurred_losses"] *= 10
    panel = read(frame.round(2))
    for kind, period in (("late_start", "2012Q2"), ("outlier", "2014Q1")):
        (notice,) = of_kind(panel, kind)
        assert all(f"'{line}' ({period}" in notice.text for line in "VWXYZ")


def test_each_colombian_insurer_is_in_the_panel_or_has_a_reason(real_data):
    path = real_data / "colombia" / "insurers_quarterly.csv"
    panel, insurers = panel_of(path), set(pd.read_csv(path).entity)
    left_out = {notice.entity for notice in of_kind(panel, "entity_left_out")}
    assert left_out == {"Estado S.A."} and set(panel.table.entity) == insurers - left_out
    assert len(panel.notices) <= 5 * len(insurers)
