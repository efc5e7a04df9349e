"""Nothing that goes into a workbook is cut."""

import csv
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from scrflow.core.errors import ScrflowError
from scrflow.core.xlsx import EXCEL_CELL_LENGTH, EXCEL_COLUMNS, EXCEL_ROWS, new_workbook
from scrflow.report.document import Document, Summary
from scrflow.report.workbook import write_workbook
from scrflow.studies.registry import KINDS


def sheets_of(folder, rows, title="Title", warnings=()):
    with (folder / "trace.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["item", "value"], *rows])
    summary = Summary("study", title, "", True, [], list(warnings), 0)
    write_workbook(folder / "a.xlsx", Document("", [], [], [], []), summary, [folder / "trace.csv"])
    workbook = CalamineWorkbook.from_path(folder / "a.xlsx")
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}


@pytest.mark.parametrize("count", [0, 3, 4, 7])
def test_rows_past_the_limit_go_on_in_further_sheets(tmp_path, monkeypatch, count):
    monkeypatch.setattr("scrflow.report.workbook.EXCEL_ROWS", 4)
    rows = [[f"00{number}", number / 4] for number in range(count)]
    _, *parts = sheets_of(tmp_path, rows).values()
    assert all(part[0] == ["item", "value"] and len(part) <= 4 for part in parts)
    assert [row for part in parts for row in part[1:]] == rows


@pytest.mark.parametrize("text", ["x" * 32_768, "ş" * 200_000, "😀" * 20_000], ids=len)
def test_a_long_text_is_marked_and_kept_in_full(tmp_path, text):
    limit = csv.field_size_limit()
    sheets = sheets_of(tmp_path, [[text, 1], [text, 2]], title=f"{text}!", warnings=[text])
    kept = ["".join(row[1:]) for row in sheets["long texts"][1:]]
    assert kept == [f"{text}!", f"Warning: {text}", text]
    assert all(row[0].endswith("text 3 on the sheet 'long texts')") for row in sheets["trace"][1:])
    assert csv.field_size_limit() == limit


def test_a_text_that_just_fits_stays_in_its_cell(tmp_path):
    rows = [["x" * EXCEL_CELL_LENGTH, 1]]
    sheets = sheets_of(tmp_path, rows)
    assert list(sheets) == ["summary", "trace"] and sheets["trace"][1:] == rows


def test_the_same_tables_give_the_same_bytes(tmp_path):
    sheets_of(tmp_path, [["a", 1]])
    first = (tmp_path / "a.xlsx").read_bytes()
    sheets_of(tmp_path, [["a", 1]])
    assert (tmp_path / "a.xlsx").read_bytes() == first


def test_every_tables_name_fits_a_sheet_with_room_for_a_number():
    assert max(len(f"{name} 99") for kind in KINDS.values() for name in kind.tables) <= 31


@pytest.mark.parametrize(
    "cell", [(EXCEL_ROWS, 0, 1.5), (0, EXCEL_COLUMNS, 1), (0, 0, "x" * (EXCEL_CELL_LENGTH + 1))]
)
def test_any_workbook_refuses_what_does_not_fit(tmp_path, cell):
    row, column, value = cell
    with (
        pytest.raises(ScrflowError, match="cannot hold"),
        new_workbook(tmp_path / "a.xlsx") as book,
    ):
        book.add_worksheet().write_row(row, column, [value])
    assert not list(tmp_path.iterdir())


def test_appended_rows_are_those_that_xlsxwriter_writes(tmp_path):
    texts = ["=1+2", "<r>a & b</r>", " a\n", "\x00\x1f_x0041_", '"Sağlık"', "\uffff", "007"]
    rows = [[text, 10.0 ** (7 * number - 20) / 3] for number, text in enumerate(texts)]
    with new_workbook(tmp_path / "a.xlsx", row_by_row=True) as workbook:
        style = workbook.add_format({"num_format": "0.00"})
        _, appended, written = (workbook.add_worksheet() for _ in range(3))
        for sheet in (appended, written):
            sheet.set_column(1, 1, 10, style)
            sheet.write_row(0, 0, ["item", "value"])
        appended.append_rows(rows, [None, style])
        for number, row in enumerate(rows, start=1):
            written.write_row(number, 0, row)
    with zipfile.ZipFile(tmp_path / "a.xlsx") as parts:
        assert parts.read("xl/worksheets/sheet2.xml") == parts.read("xl/worksheets/sheet3.xml")
