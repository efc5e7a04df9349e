"""Tables that can be read, but perhaps not as their author meant."""

import pytest

from scrflow.core.errors import ScrflowError
from support import panel_of, said, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
YEARS = [2022, 2023, 2024]
FIGURES = ["Earned premium", "Incurred losses"]


def read(rows, **data):
    return panel_of(write_xlsx("a.xlsx", Sheet1=rows), **data)


def kinds(panel):
    return [notice.kind for notice in panel.notices if notice.severity == "warning"]


def amounts(panel):
    first = panel.table.groupby("line")[["earned_premium", "incurred_losses"]].first()
    return {line: list(row) for line, row in first.iterrows()}


@pytest.mark.parametrize(
    ("upper", "lower", "figures"),
    [
        (["", "Fire", "", "Motor"], ["Year", *FIGURES * 2], [100, 60, 50, 40]),
        (["Year", FIGURES[0], "", FIGURES[1]], ["", *["Fire", "Motor"] * 2], [100, 50, 60, 40]),
    ],
)
def test_a_header_of_two_rows(upper, lower, figures):
    panel = read([upper, lower, *([year, *figures] for year in YEARS)])
    assert amounts(panel) == {"Fire": [100, 60], "Motor": [50, 40]}


def test_lines_that_do_not_start_over_their_figures_are_not_guessed():
    header = [["", "", "Fire", "", "Motor"], ["Year", *FIGURES * 2]]
    with pytest.raises(ScrflowError, match="can be `earned_premium`"):
        read([*header, *([year, 100, 60, 50, 40] for year in YEARS)])


def test_financial_years_of_two_digits():
    rows = [["Fire", "FY23", "FY 24"], [FIGURES[0], 100, 110], [FIGURES[1], 60, 70]]
    assert list(read(rows).table.period) == ["2023", "2024"]


def test_the_corner_names_the_line_beside_a_column_of_notes():
    rows = [["Fire", "Note", *YEARS], [FIGURES[0], 4, *[100] * 3], [FIGURES[1], 5, *[60] * 3]]
    assert amounts(read(rows)) == {"Fire": [100, 60]}


@pytest.mark.parametrize(
    ("line", "losses", "warnings"),
    [
        ("Non-life", 100, ["line_is_sum"]),
        ("Marine", 90, []),
        ("of which fleets", 90, ["line_repeats_others"]),
        ("Budget 2025", 90, ["line_repeats_others"]),
    ],
)
def test_business_that_would_count_twice(line, losses, warnings):
    lines = [["Fire", 100, 60], ["Motor", 50, 40], [line, 150, losses]]
    rows = [["Year", "Line", *FIGURES], *([year, *each] for year in YEARS for each in lines)]
    assert kinds(read(rows)) == warnings
    mended = read(rows, study={"lines": {"Fire": {}, "Motor": {}}, "other_lines": "drop"})
    assert not kinds(mended)


def test_gross_premium_beside_net_losses():
    rows = [["Year", "Gross earned premium", "Net claims"], *([year, 100, 60] for year in YEARS)]
    assert kinds(read(rows)) == kinds(read(list(zip(*rows, strict=True)))) == ["gross_beside_net"]


def test_where_names_the_rows_under_a_label_that_is_written_once():
    basis = ["Net", "Net", ""]
    rows = [["Basis", "Year", *FIGURES], *zip(basis, YEARS, [100] * 3, [60] * 3, strict=True)]
    assert "leaves out row 4, where 'Basis'" in said(read(rows, where={"Basis": "Net"}), "warning")


def test_a_header_that_was_never_calculated():
    rows = [["Year", *FIGURES, "#UNCALCULATED!"], *([year, 100, 60, 20] for year in YEARS)]
    assert kinds(read(rows)) == ["uncalculated_header"]


def test_a_negative_premium_is_shown_without_an_exponent():
    premiums = zip(YEARS, [2e9, -1211247900, 2e9], [1e9] * 3, strict=True)
    assert "-1,211,247,900" in said(read([["Year", *FIGURES], *premiums]), "warning")
