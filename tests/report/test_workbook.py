"""The workbook's summary and legend; and nothing that goes into a workbook is cut."""

import csv
import zipfile
from dataclasses import replace

import pytest
from python_calamine import CalamineWorkbook

from scrflow.core.errors import ScrflowError
from scrflow.core.xlsx import EXCEL_CELL_LENGTH, EXCEL_COLUMNS, EXCEL_ROWS, new_workbook
from scrflow.report.document import Document, Sheet, Summary, SummaryFigure
from scrflow.report.workbook import write_workbook
from scrflow.studies.registry import KINDS

EMPTY = Document("", [], [], [], [])


def sheets_of(folder, rows, title="Title", warnings=(), document=EMPTY):
    with (folder / "trace.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["item", "value"], *rows])
    summary = Summary("study", title, "", True, [], list(warnings), 0)
    write_workbook(folder / "a.xlsx", document, summary, [folder / "trace.csv"], "standard_formula")
    workbook = CalamineWorkbook.from_path(folder / "a.xlsx")
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}


@pytest.mark.parametrize("count", [0, 3, 4, 7])
def test_rows_past_the_limit_go_on_in_further_sheets(tmp_path, monkeypatch, count):
    monkeypatch.setattr("scrflow.report.workbook.EXCEL_ROWS", 4)
    rows = [[f"00{number}", number / 4] for number in range(count)]
    _, _, *parts = sheets_of(tmp_path, rows).values()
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
    assert list(sheets) == ["summary", "legend", "trace"] and sheets["trace"][1:] == rows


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
        columns = [texts, [f"{number:.16G}" for _, number in rows]]
        blocks = [[column[:3] for column in columns], [column[3:] for column in columns]]
        appended.append_blocks(blocks, [None, style])
        for number, row in enumerate(rows, start=1):
            written.write_row(number, 0, row)
    with zipfile.ZipFile(tmp_path / "a.xlsx") as parts:
        assert parts.read("xl/worksheets/sheet2.xml") == parts.read("xl/worksheets/sheet3.xml")


@pytest.mark.parametrize("last", ["1_000", " 7", "１２", "nan", "1e999", "2019-12", "-"])
def test_a_column_with_anything_but_plain_numbers_stays_text(tmp_path, last):
    rows = [["a", str(number)] for number in range(1200)] + [["a", last]]
    assert sheets_of(tmp_path, rows)["trace"][1:] == rows


def test_numbers_keep_every_digit_and_their_place_across_blocks(tmp_path):
    rows = [
        [f"row {n}", (-1) ** n * 10.0 ** (n % 40 - 20) / 7 if n % 9 else ""] for n in range(1200)
    ]
    assert sheets_of(tmp_path, rows)["trace"][1:] == rows


def test_what_is_empty_gets_no_sheet_and_the_legend_says_so(tmp_path):
    forms = [
        Sheet(name, ["entity", "C0010"], ["", "Gross loss"], [["Acme", figure]])
        for name, figure in (("S.25.01", 0.0), ("S.27.01", None))
    ]
    sheets = sheets_of(tmp_path, [], document=replace(EMPTY, sheets=forms))
    assert list(sheets) == ["summary", "legend", "S.25.01"]
    assert ["left out", "", "Empty in this study: trace, S.27.01."] in sheets["legend"]
    assert ["S.25.01", "C0010", "Gross loss"] in sheets["legend"]


def test_a_column_that_the_legend_does_not_know_stops_no_run(tmp_path):
    (tmp_path / "new.csv").write_text("novel\n1\n")
    summary = Summary("study", "Title", "", False, [], [], 0)
    write_workbook(tmp_path / "a.xlsx", EMPTY, summary, [tmp_path / "new.csv"], "dfa")
    legend = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("legend")
    assert legend.to_python()[-1] == ["new", "novel", ""]


def test_the_summary_holds_numbers_and_names_stay_text(tmp_path):
    figures = [
        SummaryFigure("=1+2", "Capital", 31530.878, "EUR", low=30714.6, high=34687.1),
        SummaryFigure("007", "Solvency ratio", 1.759, "", is_ratio=True),
    ]
    document = replace(EMPTY, subtitle="Subtitle", figures=figures, scope="=Scope")
    rows = sheets_of(tmp_path, [], warnings=["Short history."], document=document)["summary"]
    assert [[cell for cell in row if cell != ""] for row in rows if any(row)] == [
        ["Title"],
        ["Subtitle"],
        ["Entity", "Result", "Value", "Unit", "Range: low", "Range: high"],
        ["=1+2", "Capital", 31530.878, "EUR", 30714.6, 34687.1],
        ["007", "Solvency ratio", 1.759],
        ["=Scope"],
        ["Warning: Short history."],
    ]
    with zipfile.ZipFile(tmp_path / "a.xlsx") as parts:
        assert b"<f>" not in parts.read("xl/worksheets/sheet1.xml")
        assert b'formatCode="0.0%"' in parts.read("xl/styles.xml")


def test_only_the_summary_speaks_the_studys_language(tmp_path, monkeypatch):
    class Marking:
        def __init__(self, language):
            self.gettext = lambda text: f"[{language}] {text}"

    monkeypatch.setattr("scrflow.report.language._catalogue", Marking)
    figures = [SummaryFigure("Acme", "Sermaye", 5.0, "TL")]
    sheets = sheets_of(
        tmp_path, [["a", 1]], document=replace(EMPTY, figures=figures, language="tr")
    )
    assert any("[tr] Value" in row for row in sheets["summary"])
    assert "[tr]" not in str(sheets["legend"])
