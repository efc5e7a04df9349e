"""Panels that could be read as other figures than they hold."""

import re
import struct
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter
import xlwt
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.core.yaml_files import read_yaml
from scrflow.data.formats.files import read_sheets
from support import panel_of, said, synthetic_panel, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
A, B = (synthetic_panel(["Fire"], 8, seed=n, entity=name) for n, name in enumerate("AB"))
B[["earned_premium", "incurred_losses"]] *= 3
GROUP = {"groups": {"G": ["A", "B"]}}


def read(*frames, **settings):
    pd.concat(frames).to_csv("data.csv", index=False)
    return panel_of("data.csv", **settings)


def as_ratios(frame):
    ratios = frame.incurred_losses / frame.earned_premium
    return frame.iloc[:, :3].assign(loss_ratio=ratios, volume=frame.earned_premium)


def test_a_group_weights_loss_ratios_by_their_volumes():
    table = read(as_ratios(A), as_ratios(B), **GROUP).table
    assert table.incurred_losses.tolist() == approx(list(A.incurred_losses + B.incurred_losses))
    bare = [as_ratios(frame).drop(columns="volume") for frame in (A, B)]
    with pytest.raises(ScrflowError, match=r"'A' of the group 'G'.*without a volume"):
        read(*bare, study={"lines": {"Fire": {"volume": 100}}}, **GROUP)


@pytest.mark.parametrize("short", [B[:6], pd.concat([B[:6], B.iloc[6:, :3]])])
def test_a_member_that_ends_early_is_refused_unless_the_window_ends_too(short):
    with pytest.raises(ScrflowError, match=r"'B' of the group 'G'.*ends in 2013Q2.*row 15"):
        read(A, short, **GROUP)
    assert len(read(A, short, end="2013Q2", **GROUP).table) == 6


def test_figures_that_only_some_members_give():
    with pytest.raises(ScrflowError, match=r"'B' of the group 'G'.*no expenses for 2012Q1"):
        read(A.assign(expenses=30), B, **GROUP)
    assert "has no other_expenses" in said(read(A.assign(other_expenses=3), B, **GROUP), "warning")


@pytest.mark.parametrize("measure", ["paid_losses", "outstanding_claims", "other_expenses"])
def test_costs_with_the_other_sign(measure):
    def costs(amounts, frame=A):
        return frame.assign(**{measure: amounts})

    for frames in ([costs(-200)], [costs(200), costs(-200, B).assign(entity="A", line="Motor")]):
        with pytest.raises(ScrflowError, match=rf"data\.negate: \[{measure}\]"):
            read(*frames)
    one_of_two = read(costs(200), costs(-200, B))
    assert set(one_of_two.table.entity) == {"A"}
    assert re.search(rf"B is left out.*data\.negate: \[{measure}\]", said(one_of_two, "warning"))
    assert set(read(costs(-200), negate=measure).table[measure]) == {200}
    assert f"all {measure} are negative" in said(read(costs(-2)), "warning")
    assert "negative" not in said(read(costs([-200] + [0] * 7)))


def headed(premium, losses):
    return A.rename(columns={"earned_premium": premium, "incurred_losses": losses})


@pytest.mark.parametrize(
    ("premium", "losses", "message"),
    [
        ("Premium", "Claims (number)", "No column is recognised as `incurred_losses`"),
        ("Premium (ceded)", "Claims", "No column is recognised as `earned_premium`"),
        ("Premium (EUR m)", "Claims (EUR '000)", "column E.*differs in its scale.*column D"),
        ("Prim (bin TL)", "Hasar (TL)", "differs in its scale"),
        ("Premium (€)", "Claims USD", "differs in its currency"),
        ("Premium", "Claims (%)", "in percent, where amounts are expected"),
    ],
)
def test_units_in_headers_count(premium, losses, message):
    with pytest.raises(ScrflowError, match=message):
        read(headed(premium, losses))


def test_a_count_beside_the_amount_is_passed_over():
    frame = headed("Premium (€000)", "Claims (thousand EUR)").assign(**{"Claims (number)": 4})
    assert read(frame).table.incurred_losses.tolist() == A.incurred_losses.tolist()


def test_an_error_cell_is_refused_only_in_a_column_that_is_read():
    for header in ("Remark", "other_expenses"):
        with xlsxwriter.Workbook("a.xlsx") as workbook:
            workbook.add_worksheet("Notes")
            sheet = workbook.add_worksheet("Data & more")
            for number, row in enumerate([[*A, header], *A.to_numpy().tolist()]):
                sheet.write_row(number + 1, 1, row)
            sheet.write_formula(3, 6, "=1/0", None, "#DIV/0!")
        if header == "Remark":
            assert len(panel_of("a.xlsx").table) == len(A)
    with pytest.raises(ScrflowError, match=r"row 4, column G.*holds the error #DIV/0!"):
        panel_of("a.xlsx")
    with pytest.raises(ScrflowError, match="holds the error #N/A"):
        read(A.assign(other_expenses="#N/A"))


def test_error_cells_in_xls():
    workbook = xlwt.Workbook()
    workbook.add_sheet("a").write(0, 0, 1)
    sheet = workbook.add_sheet("b")
    sheet.row(0).set_cell_error(0, 0x17)
    sheet.write(0, 1, xlwt.Formula("1/0"))
    sheet.write(0, 2, 3)
    workbook.save("a.xls")
    # xlwt stores an empty text as each formula's result.
    empty, failed = struct.pack("<Q", 0xFFFF000000000003), struct.pack("<Q", 0xFFFF000000070002)
    Path("a.xls").write_bytes(Path("a.xls").read_bytes().replace(empty, failed))
    assert [s.rows for s in read_sheets(Path("a.xls"))] == [[[1]], [["#REF!", "#DIV/0!", 3]]]


def test_error_cells_in_ods():
    pd.DataFrame([[1, 77, 3]]).to_excel("plain.ods", header=False, index=False)
    with zipfile.ZipFile("plain.ods") as plain, zipfile.ZipFile("a.ods", "w") as changed:
        for name in plain.namelist():
            content = plain.read(name)
            if name == "content.xml":
                cell = b'<table:table-cell office:value-type="string" office:string-value="" '
                cell += b'calcext:value-type="error"><text:p>#REF!'
                content = re.sub(rb"<table:table-cell[^>]*><text:p>77", cell, content)
            changed.writestr(name, content)
    assert read_sheets(Path("a.ods"))[0].rows == [[1, "#REF!", 3]]


def account(*headers, losses=(3, 2, 1)):
    rows = [*headers, ["Primas imputadas netas", 50, 40, 10], ["Siniestralidad neta", *losses]]
    return panel_of(write_xlsx("2019.xlsx", a=rows), "dgsfp").table


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        (
            ["Automóviles", "Automóviles", "Responsabilidad civil general"],
            ["RC", "Otras garantías"],
        ),
        (
            ["Automóviles", "", "Responsabilidad civil"],
            ["Responsabilidad civil", "Otras garantías"],
        ),
        (["Automóviles"], ["Responsabilidad civil", "Otras garantías", "Responsabilidad civil"]),
    ],
)
def test_dgsfp_joins_a_heading_to_its_branches(upper, lower):
    table = account(["", *upper], ["", *lower])
    premiums = dict(zip(table.line, table.earned_premium, strict=True))
    assert premiums == {"motor_liability": 50, "other_motor": 40, "general_liability": 10}


def test_dgsfp_asks_for_a_joined_branch_that_it_does_not_know():
    with pytest.raises(ScrflowError, match="'Autos Responsabilidad civil' has no line"):
        account(["", "Autos"], ["", "Responsabilidad civil", "Incendios", "Decesos"])


BRANCHES = ["", "Incendios", "Caución", "Decesos"]


@pytest.mark.parametrize("cell", ["n.d.", ""])
def test_dgsfp_takes_no_unknown_figure_for_zero(cell):
    with pytest.raises(ScrflowError, match="row 3, column C: incurred_losses of 'Caución' is not"):
        account(BRANCHES, losses=(3, cell, 1))
    assert account(BRANCHES, losses=(3, "-", 1)).incurred_losses.sum() == 4


@pytest.mark.parametrize(
    "detail", [["# Exported: 2020-03-31"], ["Fecha de descarga", "2020"], ["Madrid, 06/08/2019"]]
)
def test_dgsfp_takes_no_date_of_export_for_the_period(detail):
    assert set(account(detail, BRANCHES).period) == {"2019"}


def test_dgsfp_refuses_titles_with_two_years():
    with pytest.raises(ScrflowError, match="the years 2019, 2020"):
        account(["Informe 2020"], ["Ejercicio 2019"], BRANCHES)


def test_yaml_copied_from_a_web_page_or_saved_badly():
    Path("a.yaml").write_text("data:\n\xa0\xa0path:\xa0a.csv\n", encoding="utf-8")
    assert read_yaml(Path("a.yaml"), "a.yaml") == {"data": {"path": "a.csv"}}
    Path("a.yaml").write_bytes("title: şğü".encode() + b"\xe9")
    with pytest.raises(ScrflowError, match=r"Save the file as UTF-8\.$"):
        read_yaml(Path("a.yaml"), "a.yaml")
