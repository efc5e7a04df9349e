"""The lines and the balance sheet from a workbook are the keys that a study would state."""

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.studies.project import study_from
from support import write_xlsx

pytestmark = pytest.mark.usefixtures("here")
PLAN = {"model": "dfa", "first_year": 2026, "tax_rate": 0.25, "unit": "thousand EUR"}
HEADER = "line gross_written_premium loss_ratio loss_ratio_deviation expense_ratio reserve pattern"
LINES = [
    HEADER.split(),
    ["Motor", 1000, 0.7, 0.05, 0.25, 600, "ppauto"],
    ["Fire", 500, 0.6, 0.1, 0.3, 100, "comauto"],
]
BALANCE = [
    ["item", "value", "maturity"],
    ["bonds", 600, 2],
    ["bonds", 400, 5],
    ["cash", 200],
    ["risk_margin", 0],
    ["own_funds", 500],
]
STATED = {
    "lines": {
        name: dict(zip(["premium", *HEADER.split()[2:]], cells, strict=True))
        for name, *cells in LINES[1:]
    },
    "balance_sheet": {"bonds": {2: 600, 5: 400}, "cash": 200, "own_funds": 500},
}


def from_tables(rows=LINES, balance=BALANCE, **keys):
    write_xlsx("a.xlsx", a=rows, b=balance)
    tables = {"lines_table": {"path": "a.xlsx", "sheet": "a"}, "balance_sheet_table": "a.xlsx"}
    return study_from(PLAN | tables | keys, "study", None)


def changed(rows, row, column, cell):
    copy = [[*each, ""] for each in rows]
    copy[row][column] = cell
    return copy


def stated():
    return study_from(PLAN | STATED, "study", None).for_simulation()


def test_the_simulation_cannot_tell_tables_from_keys():
    study = from_tables()
    assert study.for_simulation() == stated()
    assert [path.name for path in study.input_files()] == ["a.xlsx"]


@pytest.mark.parametrize(
    ("header", "balance_header", "items"),
    [
        (
            "Branş;Brüt yazılan prim;Hasar/prim oranı;Standart sapma;Gider oranı;Karşılık",
            ["Kalem", "Tutar", "Vade"],
            ["Tahviller", "TAHVİLLER", "Nakit", "Risk marjı", "Özkaynaklar"],
        ),
        (
            "Ramo;Primas emitidas;Ratio de siniestralidad;Desviación;Ratio de gastos;Reserva",
            ["Concepto", "Importe", "Vencimiento"],
            ["Bonos", "Renta fija", "Tesorería", "Margen de riesgo", "Fondos propios"],
        ),
    ],
)
def test_as_people_write_them(header, balance_header, items):
    motor = ["Motor", 1000, "70%", "5%", "25%", 600, "ppauto"]
    rows = [["2025"], [*header.split(";"), "pattern"], [], motor, [], LINES[2], ["Total", 1500]]
    balance = [[item, *row[1:]] for item, row in zip(items, BALANCE[1:], strict=True)]
    assert from_tables(rows, [balance_header, [], *balance]).for_simulation() == stated()


def test_the_study_adds_keys_to_a_line_of_the_table():
    study = from_tables(
        lines={"Fire": {"scenario_losses": {"man_made_fire": 80}, "reserve": "100"}}
    )
    assert study.lines["Fire"].scenario_losses == {"man_made_fire": 80}
    assert study.lines["Motor"] == stated().lines["Motor"]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"rows": changed(LINES, 1, 2, 70)}, r"row 2, column C .*70 would be 7000%"),
        ({"rows": changed(LINES, 1, 3, 1.5)}, r"row 2, column D .*would be 150%"),
        ({"rows": changed(LINES, 2, 5, "")}, r"row 3, column F .*`reserve` is missing"),
        ({"rows": changed(LINES, 2, 3, "")}, r"row 3: add `loss_ratio_deviation`"),
        ({"rows": changed(LINES, 2, 0, "MOTOR")}, r"row 3.*duplicate of .*row 2"),
        ({"rows": changed(LINES, 0, 5, "reserve (million EUR)")}, "differs in its scale"),
        ({"balance": changed(BALANCE, 1, 2, 2.5)}, r"row 2, column C .*whole years"),
        ({"balance": changed(BALANCE, 1, 2, "")}, r"row 2, column C .*whole years"),
        ({"balance": changed(BALANCE, 2, 2, 2)}, r"row 3.*duplicate of .*row 2"),
        ({"balance": changed(BALANCE, 3, 2, 1)}, "only bonds have a maturity"),
        ({"balance": changed(BALANCE, 3, 0, "csah")}, "Did you mean 'cash'"),
        ({"balance": changed(BALANCE, 3, 1, 250)}, "`own_funds` should be 550"),
        ({"balance": BALANCE[:-1]}, "sheet 'b': `own_funds` is missing"),
        ({"lines": {"Fyre": {"growth": 0.1}}}, "Did you mean 'Fire'"),
        ({"lines": {"Fire": {"premium": 600}}}, "`lines.Fire` gives another `premium`"),
        ({"lines": ["Fire"]}, "`lines` must be keys with values"),
        ({"balance_sheet": {"cash": 1}}, "`balance_sheet` gives another `cash`"),
    ],
)
def test_a_slip_is_refused_with_its_place(given, said):
    with pytest.raises(ScrflowError, match=said):
        from_tables(**given)
