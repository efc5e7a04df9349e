"""Year-to-date figures, windows, totals, deflation and the data checks."""

from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.table import TableOptions
from scrflow.data.sources.price_index import read_price_index
from support import panel_of, said, synthetic_panel

pytestmark = pytest.mark.usefixtures("here")
FLOWS = ["earned_premium", "incurred_losses"]
PANEL = synthetic_panel(periods=16).assign(outstanding_claims=5000.5)


def read(frame, **settings):
    frame.to_csv("data.csv", index=False)
    return panel_of("data.csv", **settings)


def year_to_date(frame=PANEL):
    return frame.assign(**frame.groupby(["line", frame.period.str[:4]])[FLOWS].cumsum().round(2))


def test_clean_data_gets_no_warning():
    assert said(read(PANEL), "warning") == ""


def test_flows_are_made_discrete_and_balances_are_not():
    table = read(year_to_date(), cumulative=True).table
    assert table.iloc[:, 3:].to_numpy() == approx(PANEL.iloc[:, 3:].to_numpy())


def test_a_window_may_open_in_the_middle_of_a_year():
    table = read(year_to_date(), cumulative=True, start="2013Q3", end=2014).table
    expected = PANEL[PANEL.period.between("2013Q3", "2014Q4")]
    assert table.period.tolist() == expected.period.tolist()
    assert table[FLOWS].to_numpy() == approx(expected[FLOWS].to_numpy())


def test_a_first_figure_in_the_middle_of_a_year_is_only_a_base():
    panel = read(year_to_date().query("period >= '2012Q3'"), cumulative=True)
    assert panel.table.period.min() == "2012Q4" and "needs the period before it" in said(panel)


@pytest.mark.parametrize("cumulative", [True, False])
def test_a_gap_is_refused_unless_the_window_avoids_it(cumulative):
    holed = year_to_date().drop(index=5)
    ending = ", so its year-to-date" if cumulative else r"\. Supply"
    with pytest.raises(
        ScrflowError, match=f"Acme, line 'Fire' has a gap: 2013Q2 .*row 6.*{ending}"
    ):
        read(holed, cumulative=cumulative)
    assert read(holed, cumulative=cumulative, start=2014).table.period.min() == "2014Q1"


def test_a_line_that_stops_early_and_a_hole_in_expenses_are_refused():
    with pytest.raises(ScrflowError, match="'Motor' ends in 2015Q3"):
        read(PANEL[:-1])
    with pytest.raises(ScrflowError, match="'Fire' has no expenses for 2012Q4"):
        read(PANEL.assign(expenses=pd.Series(9.0, PANEL.index.drop(3))))


def changed(rows, factor, columns=FLOWS):
    frame = PANEL.copy()
    frame.loc[rows, columns] *= factor
    return frame.round(2)


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (year_to_date(), "'Fire' looks cumulative"),
        (changed(slice(8, 15), 1000), "'Fire' may change its unit in 2014Q1"),
        (changed([6], 5, ["incurred_losses"]), "'Fire' has an outlier in 2013Q3"),
        (changed(slice(0, 15), 1000, ["incurred_losses"]), "in one unit?"),
    ],
)
def test_warnings_leave_the_data_alone(frame, message):
    panel = read(frame)
    assert message in said(panel, "warning")
    assert panel.table[FLOWS].to_numpy().tolist() == frame[FLOWS].to_numpy().tolist()


def test_totals_are_checked_and_never_modelled_beside_their_parts():
    totals = PANEL.groupby(["entity", "period"], as_index=False)[FLOWS].sum().assign(line="TOPLAM")
    panel = read(pd.concat([PANEL, totals]))
    assert set(panel.table.line) == {"Fire", "Motor"} and said(panel, "warning") == ""
    totals.loc[2, "incurred_losses"] += 500
    both = pd.concat([PANEL, totals]).round(2)
    assert "do not add up to their total in 2012Q3" in said(read(both), "warning")
    with pytest.raises(ScrflowError, match="count twice"):
        read(both, study={"lines": ["Fire", "TOPLAM"]})


def test_unknown_lines_and_entities_get_the_nearest_name():
    with pytest.raises(ScrflowError, match="Did you mean 'Motor'"):
        read(PANEL, study={"lines": ["Moter"]})
    with pytest.raises(ScrflowError, match="Did you mean 'Acme'"):
        read(PANEL, study={"entities": ["Acne"]})


def test_a_folder_of_files_that_overlap():
    Path("in").mkdir()
    PANEL[:20].to_csv("in/a.csv", index=False)
    PANEL[18:].to_csv("in/b.csv", index=False)
    panel = panel_of("in/*.csv")
    assert len(panel.table) == len(PANEL) and "count once" in said(panel)
    changed([19], 2)[18:].to_csv("in/b.csv", index=False)
    with pytest.raises(ScrflowError, match=r"disagree.*in/a\.csv.*in/b\.csv"):
        panel_of("in")


def test_deflation_takes_the_mean_index_of_each_period_after_differencing():
    months = pd.period_range("2012-01", "2015-12", freq="M")
    pd.DataFrame({"Mes": months, "IPC": range(100, 148)}).to_csv("cpi.csv", index=False)
    deflate = {"path": "cpi.csv", "base": 2012}
    table = read(year_to_date(), cumulative=True, deflate=deflate).table
    assert table.earned_premium[1] == approx(PANEL.earned_premium[1] * 105.5 / 104)
    latest = read(PANEL, deflate={"path": "cpi.csv"}).table
    assert latest.earned_premium[15] == PANEL.earned_premium[15]
    with pytest.raises(ScrflowError, match="no index for 2016-01"):
        read(PANEL, deflate=deflate | {"base": 2016})


def test_ines_levels_are_found_in_any_column_and_its_rates_are_refused():
    ine = "Total;Periodo;Tipo de dato;Grupos ECOICOP\n{};2012;{};Índice general\n"
    Path("cpi.csv").write_text(ine.format("103,567", "Índice"), encoding="utf-8")
    assert list(read_price_index(Path("cpi.csv"), TableOptions()).levels.values()) == [103.567]
    Path("cpi.csv").write_text(ine.format("3,1", "Variación anual"), encoding="utf-8")
    with pytest.raises(ScrflowError, match="no row of the national 'Índice general'"):
        read_price_index(Path("cpi.csv"), TableOptions())


def test_an_annual_index_cannot_deflate_quarters():
    Path("cpi.csv").write_text("year,index\n2012,100\n2013,102\n")
    with pytest.raises(ScrflowError, match="is annual"):
        read(PANEL, deflate={"path": "cpi.csv"})
