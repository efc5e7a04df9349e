"""Rows that a study does not ask for, half-years, and errors whose mend works."""

from pathlib import Path

import pandas as pd
import pytest
import yaml

import scrflow
from scrflow.core.errors import ScrflowError
from scrflow.core.notices import note
from scrflow.data.sources.registry import guess_source
from scrflow.studies.in_process import check_study
from scrflow.studies.project import study_from
from support import panel_of, said, synthetic_panel, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
CLEAN = synthetic_panel(periods=8)
VOLUMES = [["segment", "premium_volume", "reserve_volume"], ["fire", 1000, 500]]
BONDS = [["name", "kind", "value", "rating", "duration"], ["Larch", "bond", 1000, "A", 4]]


def read(frame, **settings):
    frame.to_csv("a.csv", index=False)
    return panel_of("a.csv", **settings)


def checked(**data):
    study = study_from({"model": "standard_formula", "data": data}, "study", defaults=None)
    return "\n".join(notice.text for notice in check_study(study)[1])


def pasted(error):
    return yaml.safe_load(str(error.value).split("\n", 1)[1])["data"]


def test_where_chooses_rows_before_they_are_read():
    both = pd.concat([CLEAN.assign(Basis="Net"), CLEAN.assign(Basis="Gross", earned_premium="?")])
    for where in ({"Basis": "Net"}, {"BASIS": ["net"], "line": ["Fire", "Motor"]}):
        assert read(both, where=where).table.equals(CLEAN)
    with pytest.raises(ScrflowError, match=r"no column 'Bases'.*Did you mean 'Basis'"):
        read(both, where={"Bases": "Net"})
    with pytest.raises(ScrflowError, match=r"no row whose 'Basis' is 'Nett'.*Did you mean 'Net'"):
        read(both, where={"Basis": "Nett"})
    assert "'Fira'" in said(read(CLEAN, where={"line": ["Fira", "Motor"]}), "warning")
    with pytest.raises(ScrflowError, match=r'data\.where: \{"Basis": "Net"\}'):
        read(pd.concat([CLEAN.assign(Basis="Net"), CLEAN.assign(Basis="Gross")]))


def test_where_may_leave_one_file_of_several_without_rows():
    for line, own in CLEAN.groupby("line"):
        own.to_csv(f"{line}.csv", index=False)
    assert set(panel_of("*.csv", where={"line": "Fire"}).table.line) == {"Fire"}


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("earned_premium", "tbd"),
        ("incurred_losses", "#REF!"),
        ("incurred_losses", "5%"),
        ("period", "soon"),
    ],
)
def test_a_fault_stops_only_a_study_that_asks_for_its_row(column, cell):
    faulty = CLEAN.astype(object)
    faulty.loc[8, column] = cell
    with pytest.raises(ScrflowError, match="row 10"):
        read(faulty)
    assert read(faulty, study={"lines": ["Fire"]}).table.equals(CLEAN[:8])
    other = pd.concat([faulty.assign(entity="Other"), CLEAN])
    assert read(other, study={"entities": ["Acme"]}).table.equals(CLEAN)
    if column != "period":
        assert len(read(faulty, start="2012Q2").table) == 14


def test_half_years_are_read_and_summed_but_not_modelled():
    halves = [f"{year}H{half}" for year in range(2010, 2020) for half in (1, 2)][:-1]
    frame = synthetic_panel(["Fire"], 19).assign(period=halves, outstanding_claims=range(19))
    assert read(frame).table.period.tolist() == halves
    study = {"model": "premium_risk", "data": {"source": "table", "path": "a.csv"}}
    with pytest.raises(ScrflowError, match=r"half-years 2010H1 to 2019H1 were read.*sum_to_years"):
        scrflow.run_study(study)
    panel = read(frame, sum_to_years=True)
    assert panel.table.earned_premium.tolist() == [2010.5 + 40 * year for year in range(9)]
    assert panel.table.outstanding_claims.tolist() == list(range(1, 19, 2))
    assert "left out 2019H1" in said(panel, "warning")


def test_the_yaml_in_an_error_mends_it():
    rows = [["Gren", "Kvartal", "Premie", "Skade"], *CLEAN.iloc[:, 1:].to_numpy().tolist()]
    write_xlsx("a.xlsx", Notice=[["Figures as at", "31/1/2025"]], Tall=rows)
    with pytest.raises(ScrflowError, match=r"sheet 'Tall', row 1.*'Notice'.*'Skade'") as error:
        panel_of("a.xlsx")
    assert panel_of("a.xlsx", **pasted(error)).table.iloc[:, 1:].equals(CLEAN.iloc[:, 1:])


@pytest.mark.parametrize(
    "content",
    [
        "Periodo,Cuotas,Coste,Siniestralidad (%)\n2020,500,400,80\n2021,500,300,60\n",
        "Item,2020,2021\nCuotas,500,500\nCoste,400,300\n",
        "Gren,Post,2020,2021\nBrann,Premie,500,500\nBrann,Skade,400,300\n",
        ",2020,2021\nCuotas,500,500\nCoste,400,300\n",
        "period,gwp,nep,claims\n2020,900,500,400\n2021,900,500,300\n",
    ],
)
def test_the_yaml_for_unknown_figures_mends_them(content):
    Path("a.csv").write_text(content)
    with pytest.raises(ScrflowError) as error:
        panel_of("a.csv")
    table = panel_of("a.csv", **pasted(error)).table
    assert (table.incurred_losses / table.earned_premium).tolist() == [0.8, 0.6]


def test_an_error_names_the_key_of_its_own_table():
    write_xlsx("v.xlsx", a=VOLUMES)
    write_xlsx("h.xlsx", a=[["name", "kind", "Verdi", "rating", "duration"], BONDS[1]])
    with pytest.raises(ScrflowError, match=r"`data\.holdings\.columns`") as error:
        checked(path="v.xlsx", holdings="h.xlsx")
    assert "'Verdi' as value" in checked(path="v.xlsx", **pasted(error))
    Path("h.csv").write_text('name,kind,value\nLarch,property,"1,000"\n')
    with pytest.raises(ScrflowError, match=r"`data\.holdings\.decimal`"):
        checked(path="v.xlsx", holdings="h.csv")


def test_a_sheet_that_another_table_reads_is_not_passed_over():
    second = [[], ["Custodian", "Desk", "Phone"], ["Rowan", "Bonds", 5550100]]
    write_xlsx("a.xlsx", Volumes=VOLUMES, Bonds=BONDS + second, Notes=[["Draft"]])
    text = checked(path="a.xlsx", holdings={"path": "a.xlsx", "sheet": "Bonds"})
    assert "passed over sheet 'Notes'." in text
    assert "sheet 'Bonds': `data.holdings` is read" in text
    assert "left out rows 4 to 5 (another table" in text


def test_amounts_have_no_exponent():
    CLEAN.assign(earned_premium=121_124_790_000.0).to_csv("b.csv", index=False)
    CLEAN.to_csv("a.csv", index=False)
    with pytest.raises(ScrflowError, match="has 121,124,790,000"):
        panel_of("*.csv")
    assert note("kind", "{a:,.6g} {b:.3g}", a=1234567890.0, b=0.125).text == "1,234,567,890 0.125"


def test_a_misspelt_line_is_pointed_out():
    with pytest.raises(ScrflowError, match="'Motor' is nearly the same name and lacks 2012Q1"):
        read(CLEAN.assign(line=["Fire"] * 8 + ["Motr"] + ["Motor"] * 7))


def test_another_code_page_is_pointed_out():
    Path("a.csv").write_bytes(CLEAN.replace("Fire", "Пожар").to_csv().encode("cp1251"))
    assert "`data.encoding`" in said(panel_of("a.csv"), "warning")
    assert "Пожар" in set(panel_of("a.csv", encoding="cp1251").table.line)
    Path("a.csv").write_bytes(CLEAN.replace("Fire", "Sağlık").to_csv().encode("cp1254"))
    assert "encoding" not in said(panel_of("a.csv"), "warning")


def test_a_flat_table_with_tsb_headers_is_a_table():
    header = ["Dönem", "Şirket Kodu", "Şirket Adı", "Şirket Tipi", "Branş", "Net Kazanılmış Prim"]
    rows = [header, ["2025H1", 1001, "A", "HD", "KAZA", 600]]
    assert guess_source(write_xlsx(Path("4 Şirketler Gelir Tablosu Özet.xlsx"), a=rows)) == "table"
    without_periods = [row[1:-1] for row in rows]
    assert guess_source(write_xlsx(Path("a.xlsx"), a=without_periods)) == "table"
