from pathlib import Path

import chainladder
import pandas as pd
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.core.periods import Period
from scrflow.data.parsing.table import TableOptions
from scrflow.data.sources.price_index import read_price_index
from scrflow.data.sources.registry import guess_source
from scrflow.studies.common.reading import read_panel
from scrflow.studies.project import load_study
from support import panel_of, said, write_study, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
BRANCHES = [
    "Automóviles Responsabilidad Civil",
    "INCENDIOS",
    "Multirriesgos",
    "Multirriesgo hogar",
    "Total No Vida",
]
ACCOUNT = [
    ["I.1. Primas imputadas al ejercicio, netas de reaseguro", 100, 20, 30, 30, 150],
    ["a) Primas devengadas", 1, 1, 1, 1, 3],
    ["I.4 SINIESTRALIDAD DEL EJERCICIO, NETA DE REASEGURO", 70, 10, 15, 15, 95],
    ["VII. Gastos de explotación netos", 20, 5, 6, 6, 31],
    ["Otros gastos técnicos (+/-)", 2, "", 1, 1, 3],
]
EXPECTED = [["fire", "2019", 50, 25, 11, 1], ["motor_liability", "2019", 100, 70, 20, 2]]
BY_COLUMN = [["Concepto", *BRANCHES], *ACCOUNT]


def dgsfp(name, sheets, **data):
    return panel_of(write_xlsx(name, **sheets), "dgsfp", **data)


@pytest.mark.parametrize(
    ("name", "sheets"),
    [
        ("a.xlsx", {"Cuenta": [["Cuenta técnica. Ejercicio 2019"], [], *BY_COLUMN]}),
        ("ramos 2019.xlsx", {"Cuenta": BY_COLUMN, "Notas": [["x"]]}),
        ("a.xlsx", {"Cuenta": [["Ejercicio 2019"], *zip(*BY_COLUMN, strict=True)]}),
        (
            "a.xlsx",
            {
                "2019": [
                    BY_COLUMN[0],
                    ACCOUNT[0],
                    *([r[0], *(-(v or 0) for v in r[1:])] for r in ACCOUNT[1:]),
                ]
            },
        ),
        (
            "a.xlsx",
            {
                b[:31].replace("Responsabilidad Civ", "RC"): [
                    ["", 2019],
                    *([r[0], r[i]] for r in ACCOUNT),
                ]
                for i, b in enumerate(BRANCHES, 1)
            },
        ),
    ],
    ids=[
        "a column a branch",
        "year in the name",
        "a row a branch",
        "negative costs",
        "a sheet a branch",
    ],
)
def test_dgsfp_layouts(name, sheets):
    panel = dgsfp(name, sheets)
    assert panel.table.iloc[:, 1:].to_numpy().tolist() == EXPECTED
    assert said(panel, "warning") == "" and guess_source(Path(name)) == "dgsfp"


def test_dgsfp_mapping_and_labels_can_be_edited():
    sheet = [["", "Mascotas", "Incendios"], ["Primas", 10, 20], [ACCOUNT[2][0], 5, 6]]
    with pytest.raises(ScrflowError, match=r"data\.labels"):
        dgsfp("2019.xlsx", {"a": sheet})
    labels = {"earned_premium": "Primas"}
    with pytest.raises(ScrflowError, match=r"row 2, column B.*'Mascotas'.*data\.branches"):
        dgsfp("2019.xlsx", {"a": sheet}, labels=labels)
    panel = dgsfp(
        "2019.xlsx", {"a": sheet}, labels=labels, branches={"Mascotas": "pets", "Incendios": "skip"}
    )
    assert panel.table.line.tolist() == ["pets"] and "Incendios" in said(panel)


def test_dgsfp_quarters_are_year_to_date():
    Path("in").mkdir()
    for quarter, premium in ((1, 10), (2, 25)):
        write_xlsx(
            f"in/2019 {quarter}T.xlsx",
            a=[
                ["Ejercicio 2019"],
                ["", "Decesos"],
                [ACCOUNT[0][0], premium],
                [ACCOUNT[2][0], quarter],
            ],
        )
    assert panel_of("in", "dgsfp").table.iloc[:, 2:].to_numpy().tolist() == [
        ["2019Q1", 10, 1],
        ["2019Q2", 15, 1],
    ]


def test_eiopa_reads_codes_not_labels_and_drops_empty_leading_periods():
    lines = ["Reporting country,Reference period,Item,Business type,Item code,Value"]
    for period, premium, claims in (("2016 Q4", 40, ""), ("2017 Q1", 10, 6), ("2017 Q2", 22, 13)):
        for country in ("SPAIN", "EEA"):
            items = [
                ("Non-Life", "R0300", premium),
                ("Non-Life", "R0400", claims),
                ("Life", "R0300", 9),
                ("Non-Life", "R0500", 1),
            ]
            lines += [
                f"{country},{period},Net,{kind},{code},{value}" for kind, code, value in items
            ]
    Path("a.csv").write_text("\n".join(lines))
    panel = panel_of("a.csv", "eiopa", {"entities": "Spain"})
    assert panel.table.to_numpy().tolist() == [
        ["SPAIN", "Non-Life", "2017Q1", 10, 6],
        ["SPAIN", "Non-Life", "2017Q2", 12, 7],
    ]
    assert "starts in 2017Q1: 2016Q4" in said(panel)
    assert set(panel_of("a.csv", "eiopa").table.entity) == {"EEA"}


def test_schedule_p_equals_chainladders_own_triangles():
    write_study(".", data={"source": "schedule_p"})
    table = read_panel(load_study("study")).table.set_index(["line", "period"])
    assert len(table) == 6 * 20
    triangle = chainladder.load_sample("clrd").groupby("LOB").sum().loc["ppauto"]
    for ours, theirs in (("incurred_losses", "IncurLoss"), ("earned_premium", "EarnedPremNet")):
        assert table.loc["ppauto", ours][:10].tolist() == approx(
            triangle[theirs].values[0, 0, :, 0]
        )


def test_real_eiopa_quarters_add_up_to_the_files_year_end(real_data):
    (path,) = real_data.glob("eiopa/SQ_*.csv")
    table = panel_of(path, "eiopa", {"entities": ["Spain"]}).table
    raw = pd.read_csv(path).set_index(["Reporting country", "Reference period", "Item code"]).Value
    year = table[table.period.str.startswith("2022")]
    assert table.period.iloc[0] == "2017Q1" and len(year) == 4
    assert year.incurred_losses.sum() == approx(raw["SPAIN", "2022 Q4", "R0400"])
    (annual,) = real_data.glob("eiopa/SA_*.xlsx")
    stated = panel_of(annual, "eiopa", {"entities": ["Spain"]}).table.set_index("period")
    # Annual returns come from slightly more undertakings than quarterly ones.
    assert stated.earned_premium["2022"] == approx(year.earned_premium.sum(), rel=0.1)
    assert guess_source(path) == guess_source(annual) == "eiopa"


def test_real_ine_file_gives_the_annual_means(real_data):
    index = read_price_index(real_data / "spain/ine_50902.csv", TableOptions())
    derived = pd.read_csv(real_data / "spain/cpi_annual_derived.csv").query("year >= 2002")
    means = [index.mean(Period(year)) for year in derived.year]
    assert len(means) == 24 and means == approx(derived.ine_annual_mean_base2021.tolist(), abs=1e-4)
