"""Tables that could be read as another company than they describe."""

from pathlib import Path

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.core.resources import read_resource
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.triangle_settings import TriangleFile
from scrflow.data.parsing.triangles import read_triangles
from scrflow.studies.project import load_study
from scrflow.studies.standard_formula.assessing import assess_companies
from support import said, write_study, write_xlsx

pytestmark = pytest.mark.usefixtures("here")
VOLUMES = "segment,premium_volume,reserve_volume\nfire,1000,0\n"
CURVE = "maturity,rate\n1,0.02\n30,0.03\n"
BOND = "name,kind,value,maturity,coupon\nDE,government_bond,1000,5,0\n"
PROPERTY = "name,kind,value\nOffice,property,600\nShop,property,400\n"


def run(unit="EUR", **tables):
    """A table is a file's content if it has several lines, and otherwise its setting."""
    data = {}
    for name, given in ({"path": VOLUMES, "yield_curve": CURVE} | tables).items():
        data[name] = given
        if "\n" in given:
            data[name] = f"{name}.csv"
            Path(data[name]).write_text(given, encoding="utf-8")
    write_study(".", model="standard_formula", unit=unit, data=data)
    return assess_companies(load_study("study").for_assessment())


def charges(**tables):
    rows = run(**tables).tables["capital"]
    return dict(zip(rows.measure, rows.value, strict=True))


def assert_same(first, second, **shared):
    assert charges(**first, **shared) == pytest.approx(charges(**second, **shared))


@pytest.mark.parametrize(
    ("name", "segment"),
    [
        ("Property (non-proportional)", "np_property"),
        ("Marine [NP]", "np_marine"),
        ("Motor (MTPL)", "motor_liability"),
        ("Liability (motor)", "motor_liability"),
        ("Kara Araçları (Trafik)", "motor_liability"),
        ("Motor (casco)", "other_motor"),
        ("Fire (net, EUR)", "fire"),
        ("Property (XL treaty)", None),
        ("Motor (incl. MTPL)", None),
    ],
)
def test_brackets_in_a_segments_name(name, segment):
    assert recognise_segment(name) == segment


def test_no_two_segments_share_a_name():
    for segment, names in read_resource("vocabulary/segments.yaml")["segments"].items():
        assert set(map(recognise_segment, names)) == {segment}


def test_several_sheets_need_a_choice():
    rows = [["name", "kind", "value"], ["Office", "property", 1000]]
    write_xlsx("a.xlsx", New=rows, Old=rows)
    with pytest.raises(ScrflowError, match=r"sheets 'New', 'Old'.*`sheet`"):
        run(holdings="a.xlsx")
    assert charges(holdings={"path": "a.xlsx", "sheet": "New"})["property"] == 250


def test_several_files_may_not_repeat_each_other():
    Path("in").mkdir()
    Path("in/a.csv").write_text(PROPERTY)
    Path("in/b.csv").write_text("name,kind,value\nFlat,property,1000\n")
    assert charges(holdings="in")["property"] == 500
    Path("in/b.csv").write_text("name,kind,value\nSHOP,property,410\n")
    with pytest.raises(ScrflowError, match=r"b\.csv, row 2 repeats in/a\.csv, row 3"):
        run(holdings="in")


@pytest.mark.parametrize(
    "totals",
    ["Total property,property,1000\n", "TOTAL,property,1000\n", "Subtotal,,1000\nTotal,,1000\n"],
)
def test_a_row_that_sums_others_is_left_out(totals):
    assert_same({"holdings": PROPERTY + totals}, {"holdings": PROPERTY})


@pytest.mark.parametrize(
    "row",
    [
        "TOTAL,equity_type_1,300",
        "TOTAL,,300",
        "Total property,property,900",
        "Total Energies,equity_type_1,1000",
    ],
)
def test_a_row_that_can_be_a_total_or_a_name_is_refused(row):
    with pytest.raises(ScrflowError, match=r"row 4, column A.*can be a total or a name"):
        run(holdings=PROPERTY + row)


def test_an_issuer_whose_name_starts_with_total_is_kept():
    holdings = PROPERTY + "Total Energies,equity_type_1,300\n"
    assert "taken as a name" in said(run(holdings=holdings), "warning")
    assert_same({"holdings": holdings}, {"holdings": holdings.replace("Total ", "")})


def bond(columns, values):
    return {"holdings": f"name,kind,value,rating,{columns}\nX,bond,1000,A,{values}\n"}


def test_a_stated_duration_counts_for_interest_risk():
    assert_same(bond("duration,maturity", "0.25,10"), bond("duration", "0.25"))
    with pytest.raises(ScrflowError, match="does not fit the maturity and coupon"):
        run(**bond("duration,maturity,coupon", "0.25,10,3%"))
    with pytest.raises(ScrflowError, match="exceeds the maturity"):
        run(**bond("duration,maturity", "18,2"))
    assert "zero-coupon bonds: X" in said(run(**bond("maturity", "10")), "warning")


def test_months_are_not_years():
    assert_same(bond("Maturity (months)", "18"), bond("maturity", "1.5"))
    flows = {"cash_flows": "maturity,value\n(months),(EUR)\n18,500\n"}
    assert_same(flows, {"cash_flows": "maturity,value\n-,-\n1.5,500\n"}, holdings=BOND)


@pytest.mark.parametrize(
    ("header", "rates"), [("Rate (%)", "1,0.05\n9,0.75"), ("Rate (bp)", "1,5\n9,75")]
)
def test_a_rate_follows_its_header(header, rates):
    plain = {"yield_curve": "maturity,rate\n1,0.0005\n9,0.0075\n"}
    assert_same({"yield_curve": f"maturity,{header}\n{rates}\n"}, plain, holdings=BOND)


def test_a_workbooks_percent_column_can_hold_fractions():
    write_xlsx("a.xlsx", a=[["maturity", "Rate (%)"], [1, 0.03]])
    with pytest.raises(ScrflowError, match=r"0\.03 can be 0\.03% or 3%"):
        run(yield_curve="a.xlsx")
    write_xlsx("a.xlsx", a=[["maturity", "Rate (%)"], [1, 2], [30, 3]])
    assert_same({"yield_curve": "a.xlsx"}, {}, holdings=BOND)


def test_a_high_rate_gets_a_warning():
    assert "30.0% is above 15%" in said(run(yield_curve="maturity,rate\n1,0.3\n"), "warning")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"holdings": PROPERTY.replace("value", "Value (USD)")}, "currency from the study's"),
        ({"holdings": PROPERTY.replace("value", "Value (EUR m)")}, "scale from the study's"),
        (
            {
                "unit": "units",
                "path": VOLUMES.replace("reserve_volume", "Reserve volume (000)"),
                "holdings": PROPERTY.replace("value", "Value (m)"),
            },
            r"holdings\.csv.*differs in its scale from path\.csv",
        ),
        ({"holdings": "name,kind,value,rating\nX,cash,1,#N/A\n"}, "column D.*the error #N/A"),
        ({"cash_flows": "maturity,value\n1,100\n5,(1000)\n"}, "row 3.*add up to -900"),
        (
            {"path": "Country,segment,premium_volume,reserve_volume\nES,fire,1,0\nFR,fire,1,0\n"},
            "duplicate of",
        ),
    ],
)
def test_refused_tables(tables, message):
    with pytest.raises(ScrflowError, match=message):
        run(**tables)


def test_a_country_is_no_entity_and_ccy_is_a_currency():
    holdings = "name,kind,value,Country,Ccy\nOffice,property,1000,Panama,USD\n"
    assert charges(holdings=holdings)["currency"] == 250


def test_one_name_in_two_tables_is_one_counterparty():
    cash = "name,kind,value,rating\nBank B,cash,1000,A\n"
    other = "name,kind,value,rating\nBank B,other_type_1,1000,A\n"
    shouted = cash.replace("Bank", "BANK")
    assert_same({"holdings": shouted}, {"holdings": cash}, counterparties=other)


def triangle(ages, last=""):
    Path("a.csv").write_text(
        f"segment,origin,{ages}\nfire,2021,1,2,3\nfire,2022,4,5,\nfire,2023,6,,\n{last}"
    )
    notices = []
    return read_triangles(TriangleFile(path="a.csv"), notices)[0].paid, [n.text for n in notices]


@pytest.mark.parametrize(
    "ages", ["1.0,2.0,3.0", "1E+00,2E+00,3E+00", "0-12,12-24,24-36", "1 (000),2 (000),3 (000)"]
)
def test_ages_of_a_triangle(ages):
    assert triangle(ages, "Total,,11,7,3\n")[0][0].tolist() == [1, 2, 3]


def test_a_triangles_column_without_an_age_is_not_dropped_unseen():
    assert "column E ('Last'): the column is not used" in triangle("1,2,Last")[1][0]
