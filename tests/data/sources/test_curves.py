"""EIOPA's curves, from made-up files of their shape and from the real ones."""

import datetime
import zipfile
from pathlib import Path

import pytest

import scrflow
from scrflow.core.errors import ScrflowError
from scrflow.data.sources.curve_settings import CurveFile
from scrflow.data.sources.curves import SpotCurve, read_curves
from support import write_xlsx

pytestmark = pytest.mark.usefixtures("here")
COUNTRIES = {"EUR": "Euro", "ES": "Spa\u200bin", "NO": "Norway", "US": "United States"}
YEAR_END = datetime.date(2024, 12, 31)


def sheet(added, date="31_12_2024", adjustment=""):
    """The rate is the column's number in percent, plus the maturity in basis points."""
    rows = [[], ["", "Main menu", *COUNTRIES.values()]]
    rows.append(["", "", *(f"{code}_{date}_SWP_LLP_20_EXT_40_UFR_3.3" for code in COUNTRIES)])
    rows += [["", "LLP", *[20] * 4], ["", "VA", *[adjustment] * 4]]
    return rows + [["", t, *(n / 100 + t / 1e4 + added for n in range(1, 5))] for t in (1, 2, 3)]


def publish(name="curves.xlsx", date="31_12_2024", added=0.0):
    sheets = {
        "Main_Menu": [["Risk-free curves"]],
        "Spot_NO_VA_shock_UP": sheet(0.5, date),
        "RFR_spot_with_VA": sheet(added + 0.002, date, 20),
        "RFR_spot_no_VA": sheet(added, date),
    }
    if not name.endswith("zip"):
        return write_xlsx(name, **sheets)
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("EIOPA_RFR_Qb_SW.xlsx", "another workbook")
        archive.write(write_xlsx("inner.xlsx", **sheets), "month/EIOPA_RFR_Term_Structures.xlsx")
    return name


def first_rates(path, reporting="EUR", notices=None, date=YEAR_END, **keys):
    curves = read_curves(
        CurveFile(path=str(path), **keys),
        [] if notices is None else notices,
        reporting=reporting,
        currencies=["USD", "XXX"],
        valuation_date=date,
    )
    return {currency: round(curve.rates[0], 9) for currency, curve in curves.items()}


@pytest.mark.parametrize("name", ["curves.xlsx", "December 2024.zip"])
def test_by_currency_or_country_with_or_without_the_adjustment(name):
    publish(name)
    assert first_rates(name) == {"": 0.0101, "USD": 0.0401}
    assert first_rates(name, "USD") == {"": 0.0401}
    assert first_rates(name, volatility_adjustment=True) == {"": 0.0121, "USD": 0.0421}
    assert first_rates(name, sheet="RFR_spot_with_VA")[""] == 0.0121
    assert first_rates(name, country="spain")[""] == first_rates(name, country="ES")[""] == 0.0201
    assert first_rates(name, None, country=False)[""] == 0.0301


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"reporting": None}, "Set the study's `currency`, or `data.yield_curve.country`"),
        ({"reporting": "CRC"}, "no curve for CRC"),
        ({"country": "Spian"}, "Did you mean 'Spain'"),
        ({"country": "Norway"}, "is for NOK, and the study reports in EUR"),
        ({"sheet": "RFR_spot_no_VA", "volatility_adjustment": True}, "no spot curves fit"),
        ({"sheet": "Spot_NO_VA_shock_UP"}, "Shocked curves are not read"),
    ],
)
def test_a_choice_that_cannot_be_met(keys, message):
    with pytest.raises(ScrflowError, match=message):
        first_rates(publish(), **keys)


def test_the_valuation_date_picks_the_month_or_warns():
    Path("rfr").mkdir()
    publish("rfr/a.zip", "30_11_2024", added=0.01)
    publish("rfr/b.zip")
    assert first_rates("rfr")[""] == 0.0101
    with pytest.raises(ScrflowError, match=r"2024-11-30, 2024-12-31\. Set `valuation_date`"):
        first_rates("rfr", date=None)
    notices = []
    first_rates("rfr/a.zip", notices=notices)
    assert [n.kind for n in notices if n.severity == "warning"] == ["curve_of_another_date"]


def test_a_sheet_saved_as_csv_knows_its_adjustment():
    rows = sheet(0.002, adjustment=20)
    Path("a.csv").write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")
    assert first_rates("a.csv")[""] == 0.0121
    with pytest.raises(ScrflowError, match="no spot curves fit"):
        first_rates("a.csv", volatility_adjustment=False)


def test_an_archive_without_the_workbook():
    with zipfile.ZipFile("a.zip", "w") as archive:
        archive.writestr("readme.txt", "nothing")
    with pytest.raises(ScrflowError, match="has 0 workbooks named"):
        first_rates("a.zip")


def test_a_table_with_rows_of_parameters():
    Path("a.csv").write_text("Menu,A,B\n,A_24,B_24\nlast liquid point,20,9\n1,0.02,0.3\n9,0.03,0.4")
    file = CurveFile(path="a.csv", columns={"maturity": "Menu", "rate": "A"})
    assert read_curves(file, [], reporting=None) == {"": SpotCurve([1, 9], [0.02, 0.03])}
    with pytest.raises(ScrflowError, match="is not EIOPA's"):
        first_rates("a.csv", volatility_adjustment=True)


@pytest.mark.parametrize(
    ("name", "adjusted", "ends"),
    [
        ("EIOPA_RFR_20211231_Term_Structures.xlsx", False, [-0.00585, 0.03061]),
        ("May 2017.zip", True, [-0.00257, 0.0373]),
    ],
)
def test_the_real_files(real_data, name, adjusted, ends):
    file = CurveFile(path=str(real_data / "eiopa" / name), volatility_adjustment=adjusted)
    curve = read_curves(file, [], reporting="EUR")[""]
    assert curve.maturities == list(range(1, 151))
    assert [curve.rates[0], curve.rates[-1]] == pytest.approx(ends)


@pytest.mark.parametrize("keys", [{"volatility_adjustment": True}, {"sheet": "RFR_spot_with_VA"}])
def test_the_risk_margin_takes_no_volatility_adjustment(keys):
    study = {"model": "standard_formula", "unit": "EUR"}
    study["data"] = {"yield_curve": {"path": "curves.xlsx", **keys}}
    study["company"] = {"charges": {"scr": 1}, "risk_margin": {"scr": [100, 50]}}
    publish()
    assert list(scrflow.run_study(study).tables["risk_margin"].rate) == pytest.approx(
        [0.0101, 0.0102]
    )
    write_xlsx("curves.xlsx", RFR_spot_with_VA=sheet(0.002, adjustment=20))
    with pytest.raises(ScrflowError, match="without the volatility adjustment"):
        scrflow.run_study(study)
