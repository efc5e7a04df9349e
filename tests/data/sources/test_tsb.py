import shutil
import unicodedata
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.data.formats.files import read_sheets
from scrflow.data.synthetic.tsb_workbook import CompanyRow, write_tsb_workbook
from support import panel_of, said, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
QUARTERS = Period(2020, 1, 4).through(Period(2021, 2, 4))
# Name, code, type and premium a quarter.
COMPANIES = [("Ada", "1001", "HD", 100), ("Bora", "1002", "HD", 30), ("Can", "1003", "HD", 20)]
COMPANIES += [
    ("Hayat", "2001", "H", 7),
    ("SEKTÖR", "9000", "T (HD)", 150),
    ("HEPSİ", "9003", "T", 157),
]
SHEETS = {
    "HAYATDISI": 3,
    "KAZA ": 1,
    "KARA ARAÇLARI": 2,
    "KASKO": 1.5,
    "KREDİ": 0,
    "Hayatdışı Branşlar": 1,
}


def accounts(premium, quarter):
    earned = premium * quarter.part
    flows = {"600": 1.5, "601": -0.4, "602": -0.1, "610": -0.5, "611": -0.2, "614": -0.25}
    balances = {"611011": -3.0 * premium, "611021": 1.0 * premium}
    return {code: share * earned for code, share in flows.items()} | balances


def write(quarter, name=None, companies=COMPANIES):
    path = Path("tsb", name or f"4 Sirketler Gelir Tablosu Özet {quarter.year} {quarter.part}.xlsx")
    sheets = {
        sheet: [CompanyRow(*who, accounts(size * premium, quarter)) for *who, premium in companies]
        for sheet, size in SHEETS.items()
    }
    write_tsb_workbook(path, quarter, sheets)
    return path


@pytest.fixture
def workbooks():
    return [write(quarter) for quarter in QUARTERS]


def premiums(panel):
    return (
        panel.table.groupby(["entity", "line"]).earned_premium.agg(["min", "max"]).T.to_dict("list")
    )


def test_the_market_without_totals_subsets_repeats_or_dormant_lines(workbooks):
    panel = panel_of("tsb", "tsb")
    assert premiums(panel) == {
        ("SEKTÖR", "KARA ARAÇLARI"): approx([300] * 2),
        ("SEKTÖR", "KAZA"): approx([150] * 2),
    }
    last = panel.table.iloc[-1]
    assert last["incurred_losses":].tolist() == approx([105, 37.5, 225, 75, 300])
    assert "dormant or empty: KREDİ" in said(panel) and said(panel, "warning") == ""


def test_the_unexpired_risk_provision_can_be_left_out(workbooks):
    assert panel_of("tsb", "tsb", unexpired_risk=False).table.earned_premium.iloc[-1] == approx(165)


def test_companies_groups_and_all_others(workbooks):
    study = {"entities": [1001, "Small", "Rest"], "lines": ["kaza"]}
    panel = panel_of("tsb", "tsb", study, groups={"Small": ["can"], "Rest": "others"})
    assert panel.table.groupby("entity").earned_premium.last().to_dict() == approx(
        {"Ada": 100, "Small": 20, "Rest": 30}
    )
    with pytest.raises(ScrflowError, match="'SEKTÖR' twice"):
        panel_of("tsb", "tsb", groups={"Bad": [1001, 9000]})


def test_a_renamed_company_keeps_its_history_and_a_merger_cancels_in_its_group(workbooks):
    write(QUARTERS[-1], companies=[("Ada Yeni", "1001", "HD", 130), *COMPANIES[2:]])
    panel = panel_of(
        "tsb", "tsb", {"entities": [1001, "Both"], "lines": ["KAZA"]}, groups={"Both": [1001, 1002]}
    )
    assert len(panel.table.query("entity == 'Ada Yeni'")) == len(QUARTERS)
    assert premiums(panel)["Both", "KAZA"] == approx([130, 130])
    assert "then add nothing: Bora (2021Q1)" in said(panel, "warning")


@pytest.mark.parametrize(
    "can",
    [[], [("Can", "1003", "HD", 0)], [("Can", "1003", "HD", 20)], [("Can", "1003", "H", 20)]],
    ids=["gone", "zeros", "listed but not summed", "another type"],
)
def test_a_company_that_leaves_the_markets_row_in_mid_year(workbooks, can):
    for quarter in QUARTERS[2:]:
        write(quarter, companies=[*COMPANIES[:2], *can, ("SEKTÖR", "9000", "T (HD)", 130)])
    panel = panel_of("tsb", "tsb", {"lines": ["KAZA"]})
    assert panel.table.earned_premium.tolist() == approx([150, 150, 130 - 2 * 20, 130, 130, 130])
    (notice,) = [n.text for n in panel.notices if n.kind == "company_leaves_market"]
    assert "Can (1003)" in notice and "in 2020Q3" in notice and "with 40 of earned" in notice
    for study, data in (({"entities": [1001]}, {}), ({}, {"start": "2020Q4"})):
        assert "no longer" not in said(panel_of("tsb", "tsb", study, **data))


def test_a_company_that_leaves_at_the_turn_of_the_year_does_no_harm(workbooks):
    for quarter in QUARTERS[4:]:
        write(quarter, companies=[*COMPANIES[:2], ("SEKTÖR", "9000", "T (HD)", 130)])
    assert "no longer" not in said(panel_of("tsb", "tsb"))


@pytest.mark.parametrize(
    ("name", "kind"), [("SEKTÖR", "T (HD)"), ("TOPLAM (HAYAT DIŞI ŞİRKETLER)", "")]
)
def test_the_total_row_is_found_without_its_code(workbooks, name, kind):
    expected = panel_of("tsb", "tsb").table.drop(columns="entity")
    blanked = {9000: [name, "", kind], 9003: ["TOPLAM (HAYAT DIŞI, HAYAT VE EMEKLİLİK)", "", "T"]}
    for workbook in workbooks[1::2]:
        sheets = {
            sheet.name: [[*blanked.get(row[1], row[:3]), *row[3:]] for row in sheet.rows]
            for sheet in read_sheets(workbook)
        }
        write_xlsx(workbook, **sheets)
    pd.testing.assert_frame_equal(panel_of("tsb", "tsb").table.drop(columns="entity"), expected)


def test_a_figure_that_is_not_known_is_not_zero(workbooks):
    (sheet,) = [own for own in read_sheets(workbooks[0]) if own.name == "KAZA"]
    rows = [["n.d." if cell == 150 else cell for cell in row] for row in sheet.rows]
    write_xlsx(workbooks[0], KAZA=rows)
    with pytest.raises(ScrflowError, match=r"sheet 'KAZA', row.*the figure is not known"):
        panel_of("tsb", "tsb")


def test_a_subset_is_read_on_request_but_not_beside_its_line(workbooks):
    assert panel_of("tsb", "tsb", {"lines": ["KASKO"]}).table.earned_premium.iloc[0] == approx(225)
    with pytest.raises(ScrflowError, match="count twice"):
        panel_of("tsb", "tsb", {"lines": ["KASKO", "KARA ARAÇLARI"]})


def test_other_files_are_passed_over_aloud(workbooks):
    Path("tsb/~$4 Sirketler Gelir Tablosu Özet 2020 1.xlsx").write_bytes(b"lock")
    write_xlsx("tsb/1 Sirketler Bilanco 2020 1.xlsx", AKTIF=[["x"]])
    write_xlsx("tsb/notlar.xlsx", KAZA=[["x"]])
    workbooks[0].rename(unicodedata.normalize("NFD", str(workbooks[0])))
    panel = panel_of("tsb", "tsb")
    assert len(panel.table) == 2 * len(QUARTERS)
    for words in ("lock file", "Bilanco", "notlar.xlsx"):
        assert words in said(panel)


def test_two_files_for_one_quarter(workbooks):
    shutil.copy(workbooks[1], "tsb/copy of 2019 4.xlsx")
    assert premiums(panel_of("tsb", "tsb"))["SEKTÖR", "KAZA"] == approx([150, 150])
    for companies in ([("Ada", "1001", "HD", 101), *COMPANIES[1:]], COMPANIES[1:]):
        write(QUARTERS[1], "reissued.xlsx", companies)
        with pytest.raises(ScrflowError, match=r"disagree.*Özet 2020 2\.xlsx.*reissued\.xlsx"):
            panel_of("tsb", "tsb")


def test_a_missing_quarter_is_named(workbooks):
    workbooks[2].unlink()
    with pytest.raises(ScrflowError, match="gap: 2020Q3"):
        panel_of("tsb", "tsb")


def grid(codes, values, top=()):
    header = ["ŞİRKET ADI", "ŞİRKET KODU", "ŞİRKET TİPİ", *["label"] * len(codes)]
    return [*top, ["", "", "", *codes], header, ["Sektör", 9000, "T (HD)", *values]]


def test_a_moved_header_codes_as_text_and_the_period_from_the_name():
    sheet = grid(["614", "611", "610", "601", "600"], [-1, -2, "-3,50", 4, 5], top=[[]] * 9)
    panel = panel_of(write_xlsx("Ozet 2015 1.xlsx", KAZA=sheet), "tsb")
    assert panel.table.iloc[0, 2:6].tolist() == ["2015Q1", 9, 5.5, 1]
    assert "its name says 2015Q1" in said(panel)


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (grid([600, 601, 610, 614], [1] * 4), "sheet 'KAZA' has no column for account 611"),
        (grid([600, 601, 610, 611, 614], [1, "?", 1, 1, 1]), "sheet 'KAZA', row 3, column E"),
        (grid([600, 610], [1, 1], top=[["01.04.2015-30.06.2015"]]), "not run from 1 January"),
        ([["nothing"]], "Download it again"),
    ],
)
def test_broken_workbooks(sheet, message):
    with pytest.raises(ScrflowError, match=message):
        panel_of(write_xlsx("4 Gelir Tablosu Özet 2015 1.xlsx", KAZA=sheet), "tsb")


@pytest.mark.parametrize("basis", ["net", "gross"])
def test_a_real_companys_accounts(real_data, basis):
    (path,) = real_data.glob("turkey/accounts_company1001_*.tsv")
    real = pd.read_csv(path, sep="\t", dtype={"code": str}).fillna("")
    sheet = grid(real.code.tolist(), real.value.tolist(), top=[["01.01.2026-31.03.2026"]])
    row = panel_of(
        write_xlsx("a.xlsx", HAYATDISI=sheet), "tsb", {"lines": ["HAYATDISI"]}, basis=basis
    ).table.iloc[0]
    # By other routes through the accounts than the reader's: totals, and reinsurers' shares.
    a = dict(zip(real.code, real.value, strict=True))
    net = {
        "earned_premium": a["60"] - a["603"] - a["60501"] - a["60502"] - a["60505"],
        "incurred_losses": -(a["61"] - a["613"] - a["614"] - a["619"]),
        "written_premium": a["60001"] + a["60002"],
        "paid_losses": -(a["61001"] + a["61002"]),
        "outstanding_claims": -(a["611"] - a["611012"] - a["611022"]),
        "expenses": -sum(a[code] for code in a if code.startswith("6140")),
    }
    ceded = {
        "earned_premium": -(a["60002"] + a["60102"] + a["60202"]),
        "incurred_losses": a["61002"] + a["61102"],
        "written_premium": -a["60002"],
        "paid_losses": a["61002"],
        "outstanding_claims": a["611021"],
    }
    expected = {name: net[name] + (basis == "gross") * ceded.get(name, 0) for name in net}
    assert row[list(net)].to_dict() == approx(expected, abs=0.5)
