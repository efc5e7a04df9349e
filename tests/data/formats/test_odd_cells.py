"""Cells that a parser would give as something that they are not."""

import datetime
import re
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter
import xlwt

from scrflow.core.errors import ScrflowError
from scrflow.data.formats.files import read_sheets
from scrflow.data.parsing.dates import parse_dates
from support import panel_of

pytestmark = pytest.mark.usefixtures("here")
ROWS = [["period", "earned_premium", "incurred_losses"], [2020, 100, 60], [2021, 100, 77]]
NEVER = r"row 3, column C.*never calculated\. Open the workbook"


def workbook(write, rows=ROWS, **options):
    with xlsxwriter.Workbook("a.xlsx", options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        write(book, sheet)
    return "a.xlsx"


def rewritten(name, pattern, replacement):
    with zipfile.ZipFile(name) as old, zipfile.ZipFile(f"new-{name}", "w") as new:
        for member in old.namelist():
            new.writestr(member, re.sub(pattern, replacement, old.read(member)))
    return f"new-{name}"


def xls(rows, from_1904=False):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("a")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save("a.xls")
    return "a.xls"


@pytest.mark.parametrize("stored", [0, ""])
def test_an_uncalculated_formula_is_refused_where_it_is_read(stored):
    with pytest.raises(ScrflowError, match=NEVER):
        panel_of(workbook(lambda _, sheet: sheet.write_formula("C3", "=7*11", None, stored)))
    unused = workbook(lambda _, sheet: sheet.write_formula("E3", "=7*11", None, stored))
    assert panel_of(unused).table.incurred_losses.tolist() == [60, 77]


def test_a_calculated_formula_is_read_even_if_it_is_zero():
    name = workbook(lambda _, sheet: sheet.write_formula("C3", "=7*10", None, 70))
    assert panel_of(name).table.incurred_losses.tolist() == [60, 70]
    name = workbook(lambda _, sheet: sheet.write_formula("C3", "=7*0", None, 0))
    saved = rewritten(name, b' fullCalcOnLoad="1"', b"")
    assert panel_of(saved).table.incurred_losses.tolist() == [60, 0]


def test_uncalculated_formulas_in_xls_and_ods():
    pd.DataFrame(ROWS).to_excel("a.ods", header=False, index=False)
    cell = rb"<table:table-cell[^>]*><text:p>77</text:p></table:table-cell>"
    ods = rewritten("a.ods", cell, b'<table:table-cell table:formula="of:=7*11"/>')
    for name in (ods, xls([*ROWS[:2], [2021, 100, xlwt.Formula("7*11")]])):
        with pytest.raises(ScrflowError, match=NEVER):
            panel_of(name)


def test_uncalculated_years_across_are_not_passed_over():
    rows = [["Item", 2020, "=B1+1", "=C1+1"], ["Premium", 9, 9, 9], ["Claims", 5, 6, 7]]
    with pytest.raises(ScrflowError, match=r"row 1, column C.*never calculated"):
        panel_of(workbook(lambda *_: None, rows))


def test_day_numbers_count_from_1904_where_the_workbook_does():
    ends = [datetime.date(year, 12, 31) for year in (2020, 2021)]
    days = [(end - datetime.date(1904, 1, 1)).days for end in ends]
    down = [ROWS[0], *([day, 43000, 30000] for day in days)]
    for rows in (down, list(zip(*down, strict=True))):
        for name in (workbook(lambda *_: None, rows, date_1904=True), xls(rows, True)):
            table = panel_of(name).table
            assert table.period.tolist() == ["2020", "2021"]
            assert table.earned_premium.tolist() == [43000, 43000]
    cells = read_sheets(Path("a.xls"))[0].rows[0][1:]
    assert parse_dates(cells, str, None) == [end.toordinal() for end in ends]


@pytest.mark.parametrize(("value", "shown"), [(5e12, "[h]:mm"), (-5e17, "yyyy-mm-dd")])
def test_a_huge_date_does_not_stop_the_table(value, shown):
    name = workbook(lambda b, sheet: sheet.write("G2", value, b.add_format({"num_format": shown})))
    assert len(panel_of(name).table) == 2


@pytest.mark.parametrize("error", ["#GETTING_DATA", "#SPILL!"])
def test_a_newer_error_stops_only_its_own_column(error):
    def with_error(cell):
        name = workbook(lambda _, sheet: sheet.write_formula(cell, "=1/0", None, "#DIV/0!"))
        return rewritten(name, b"#DIV/0!", error.encode())

    assert len(panel_of(with_error("G2")).table) == 2
    with pytest.raises(ScrflowError, match=f"row 2, column C.*holds the error {error}"):
        panel_of(with_error("C2"))


def test_a_quoted_remark_may_span_lines_but_ditto_marks_may_not():
    table = "line,period,earned_premium,incurred_losses\nFire,2020,9,5\n"
    Path("a.csv").write_text(table + '"Indicative, unaudited, net.\nAsk, in writing.",,,\n')
    assert len(panel_of("a.csv").table) == 1
    Path("a.csv").write_text(table + '",2021,9,5\n",2022,9,5\n')
    with pytest.raises(ScrflowError, match=r"row 3.*quotation mark"):
        panel_of("a.csv")
