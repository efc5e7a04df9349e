"""Files as people save them give the panel of a clean one."""

import codecs
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from pandas.testing import assert_frame_equal

from scrflow.core.errors import ScrflowError
from scrflow.data.formats import files, text_files, workbook_limits
from support import panel_of, said, synthetic_panel, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
CLEAN = synthetic_panel(["Sağlık", "Yangın"], periods=8, entity="İş Sigorta")
TURKISH = ["ŞİRKET", "BRANŞ", "DÖNEM", "KAZANILMIŞ PRİM (TL)", "Gerçekleşen Hasar"]
SPANISH = ["Compañía", "RAMO", "Período", "Primas devengadas", "SINIESTROS"]


def rows(frame=CLEAN):
    return [list(frame.columns), *frame.to_numpy().tolist()]


def text(frame=CLEAN, **options):
    return frame.to_csv(index=False, **options)


def read(content, name="data.csv", **settings):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return panel_of(name, **settings)


def assert_clean(panel, expected=CLEAN):
    assert_frame_equal(panel.table, expected.reset_index(drop=True), check_dtype=False)


def in_lira(value):
    return f"{value:,.2f} ₺".translate(str.maketrans(",.", ".,"))


SAVED = {
    "utf-8 with a mark": codecs.BOM_UTF8 + text().encode(),
    "utf-16 with tabs": text(sep="\t").encode("utf-16"),
    "utf-16 without a mark": text().encode("utf-16-be"),
    "windows-1254": text(sep=";", decimal=",", header=TURKISH).encode("cp1254"),
    "spanish headers": text(header=SPANISH),
    "quoted decimal commas": text(decimal=","),
    "currency and thousands": text(sep=";", float_format=in_lira),
    "declared separator": "sep=|\n" + text(sep="|"),
    "old line ends": text(lineterminator="\r"),
    "title and empty rows": "Report, 2019\n\n"
    + text().replace("\n", "\n,,,,\n\n")
    + "Source: us\n",
    "row of units": text().replace("losses\n", "losses\n,,,TL,TL\n"),
    "total row": text() + "Total,,,1,2\n",
    "year's total": text() + "İş Sigorta,Yangın,2012 Toplam,1,2\n",
    "repeated header": text(CLEAN[:5]) + text(CLEAN[5:]),
    "any order": text(CLEAN.sample(frac=1, random_state=0).iloc[:, ::-1]),
    "two period columns": text(
        CLEAN.assign(Yıl=CLEAN.period.str[:4], Çeyrek=CLEAN.period.str[-1]).drop(columns="period")
    ),
    "a row for each figure": text(CLEAN.melt(["entity", "line", "period"], var_name="item")),
    "a column for each line": text(
        CLEAN.melt(["entity", "line", "period"], var_name="measure")
        .pivot(index=["entity", "period", "measure"], columns="line", values="value")
        .reset_index()
    ),
}


@pytest.mark.parametrize("name", SAVED)
def test_text_files(name):
    assert_clean(read(SAVED[name]))


def test_windows_1252():
    spanish = synthetic_panel(["Caución", "Daños"], periods=8, entity="Compañía €")
    assert_clean(read(text(spanish).encode("cp1252")), spanish)


def test_workbooks_of_each_kind_with_dates():
    dated = CLEAN.assign(period=pd.PeriodIndex(CLEAN.period, freq="Q").end_time.date)
    write_xlsx("a.xlsx", Notes=[["About"]], Data=[["Title"], [], *rows(dated)])
    dated.to_excel("a.ods", index=False)
    old = xlwt.Workbook()
    sheet = old.add_sheet("Data")
    for number, row in enumerate(rows(dated)):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    old.save("a.xls")
    for name in ("a.xlsx", "a.ods", "a.xls"):
        assert_clean(panel_of(name))
    assert "passed over sheet 'Notes'" in said(panel_of("a.xlsx"))


def wide(column, frame=CLEAN):
    return frame.pivot(index=["entity", "period"], columns="line", values=column).reset_index()


def test_wide_with_a_sheet_for_each_figure():
    write_xlsx("a.xlsx", Primler=rows(wide("earned_premium")), Hasar=rows(wide("incurred_losses")))
    assert_clean(panel_of("a.xlsx"))


def test_wide_with_the_figure_in_each_header():
    both = wide("earned_premium").merge(
        wide("incurred_losses"), on=["entity", "period"], suffixes=(" earned premium", "_claims")
    )
    assert_clean(read(text(both)))


def test_a_sheet_for_each_line_and_merged_labels():
    with xlsxwriter.Workbook("a.xlsx") as workbook:
        for line, own in CLEAN.groupby("line"):
            sheet = workbook.add_worksheet(line)
            for number, row in enumerate(rows(own.drop(columns="line"))):
                sheet.write_row(number, 1, row[1:])
            sheet.write(0, 0, "Company")
            sheet.merge_range(1, 0, len(own), 0, "İş Sigorta")
    assert_clean(panel_of("a.xlsx"))


@pytest.mark.parametrize("written", [lambda r: r, lambda r: 100 * r, lambda r: f"{100 * r!r}%"])
def test_loss_ratios_with_volumes(written):
    ratios = (CLEAN.incurred_losses / CLEAN.earned_premium).map(written)
    ready = CLEAN.iloc[:, :3].assign(volume=CLEAN.earned_premium, loss_ratio=ratios)
    assert_clean(read(text(ready)))


def test_wide_loss_ratios_take_their_volumes_from_the_study():
    content = "year,Fire,Motor\n2018,0.5,0.7\n2019,0.6,0.8\n"
    lines = {"Fire": {"volume": 100}, "Motor": {"volume": 10}}
    assert read(content, study={"lines": lines}).table.incurred_losses.tolist() == [50, 60, 7, 8]
    with pytest.raises(ScrflowError, match=r"'Fire' has loss ratios.*no volume"):
        read(content, measure="loss_ratio")
    with pytest.raises(ScrflowError, match=r"data\.ratios"):
        read(content.replace("0.", ""), study={"lines": lines})


def test_named_columns_and_negative_costs():
    own = CLEAN.assign(incurred_losses=-CLEAN.incurred_losses).rename(
        columns={"earned_premium": "NEP"}
    )
    content = text(own, float_format=lambda value: f"({-value})" if value < 0 else str(value))
    with pytest.raises(ScrflowError, match=r"`earned_premium`.*'NEP'.*data\.columns"):
        read(content)
    with pytest.raises(ScrflowError, match=r"no header 'NEPP'.*Did you mean 'NEP'"):
        read(content, columns={"earned_premium": "NEPP"})
    with pytest.raises(ScrflowError, match=r"data\.negate"):
        read(content, columns={"earned_premium": "NEP"})
    assert_clean(read(content, columns={"earned_premium": "NEP"}, negate="incurred_losses"))


def test_a_column_that_is_not_used_is_named():
    assert "Not used: 'Overheads'" in said(read(text(CLEAN.assign(Overheads=1))))


def test_names_that_look_like_something_else_stay_names():
    odd = synthetic_panel(["007", "=1+2", "NA", "A+", "A-"], periods=8, entity="NO")
    expected = odd.sort_values("line", kind="stable")
    assert_clean(read(text(odd), study={"entities": ["NO"]}), expected)


def edited(row, column, value):
    table = rows()
    table[row - 1][column] = value
    return write_xlsx("a.xlsx", Data=table)


@pytest.mark.parametrize(
    ("row", "column", "value", "message"),
    [
        (4, 3, "about 5", r"a.xlsx, sheet 'Data', row 4, column D \('earned_premium'\): 'about 5'"),
        (
            4,
            3,
            0,
            r"İş Sigorta, line 'Sağlık' has an earned premium of 0 in 2012Q3.*row 4, column D",
        ),
        (4, 3, -5, "earned premium of -5"),
        (4, 4, "", r"'Sağlık' has no incurred_losses for 2012Q3.*row 4, column E"),
        (4, 4, "5%", "row 4, column E.*percentage"),
        (4, 2, "2012Q2", "row 4.*duplicate.*row 3"),
        (4, 2, "later", "row 4, column C.*not a period"),
        (4, 1, "", "row 4, column B.*line is missing"),
        (4, 1, "SAĞLIK", "row 4.*elsewhere written 'Sağlık'"),
        (1, 0, "line", "column A.*column B.*data.columns"),
    ],
)
def test_errors_name_their_cell(row, column, value, message):
    with pytest.raises(ScrflowError, match=message):
        panel_of(edited(row, column, value), study={"model": "net_result"})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
        (b"%PDF-1.4" + b"\1\2\3\4\5\0" * 20, "not a table"),
        (b"<!DOCTYPE html><p>Sign in", "web page"),
        (text().encode() + b"\xff", "row 18: this is not utf-8"),
        ("a,b\n1,2\n", "expected a header with.*'a'"),
        (text(CLEAN[:0]), "No figures"),
        (text().replace("1010.25", "1010,25"), "row 3.*more cells"),
        (text().replace("1010.25", '"1010.25'), "row 3.*quotation mark"),
    ],
)
def test_unusable_files(content, message):
    with pytest.raises(ScrflowError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("module", "limit", "name"),
    [
        (files, "MAX_FILE_BYTES", "a.csv"),
        (text_files, "MAX_ROWS", "a.csv"),
        (text_files, "MAX_CELLS", "a.csv"),
        (workbook_limits, "MAX_UNPACKED_BYTES", "a.xlsx"),
    ],
)
def test_limits(monkeypatch, module, limit, name):
    write_xlsx("a.xlsx", Data=rows())
    CLEAN.to_csv("a.csv")
    monkeypatch.setattr(module, limit, 10)
    with pytest.raises(ScrflowError, match="the limit is 10"):
        panel_of(name)


def test_one_cell_in_the_far_corner_is_refused_but_its_formatting_is_not():
    for name, value in (("value.xlsx", 1), ("format.xlsx", None)):
        with xlsxwriter.Workbook(name) as workbook:
            sheet = workbook.add_worksheet()
            for number, row in enumerate(rows()):
                sheet.write_row(number, 0, row)
            sheet.write(1_048_575, 16_383, value, workbook.add_format({"bold": True}))
    assert_clean(panel_of("format.xlsx"))
    with pytest.raises(ScrflowError, match="17,179,869,184 cells"):
        panel_of("value.xlsx")


def test_an_ods_row_repeated_past_the_limit_is_refused():
    CLEAN.to_excel("a.ods", index=False)
    with zipfile.ZipFile("a.ods") as original, zipfile.ZipFile("b.ods", "w") as changed:
        repeated = b'<table:table-row table:number-rows-repeated="900000000">'
        for name in original.namelist():
            changed.writestr(name, original.read(name).replace(b"<table:table-row>", repeated, 1))
    with pytest.raises(ScrflowError, match="900,000,000 rows"):
        panel_of("b.ods")
