"""Triangles, dates of maturity and kinds of holding, from the file to the result."""

import datetime
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from scrflow import run_study
from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.dates import years_between
from scrflow.models.standard_formula.specific_parameters import one_year_error
from support import said

pytestmark = pytest.mark.usefixtures("here")
VOLUMES = "segment,premium_volume,reserve_volume\nmotor_liability,1000,2000\n"
PAID = """origin,1,2,3,4,5,6
2019,398,713,852,912,974,975
2020,419,765,956,1038,1063
2021,468,808,980,1083
2022,524,914,1090
2023,490,874
2024,556
"""


def run(volumes=VOLUMES, keys=None, study=None, **tables):
    Path("volumes.csv").write_text(volumes)
    data = {"path": "volumes.csv"}
    for name, content in ({"yield_curve": "maturity,rate\n1,0.02\n9,0.03"} | tables).items():
        Path(f"{name}.csv").write_text(content, encoding="utf-8")
        data[name] = {"path": f"{name}.csv"} | (keys or {}).get(name, {})
    return run_study({"model": "standard_formula", "unit": "EUR", "data": data} | (study or {}))


def test_a_triangle_finds_its_segment():
    two = VOLUMES + "fire,10,20\n"
    with pytest.raises(ScrflowError, match=r"`data\.triangles\.segment`"):
        run(two, triangles=PAID)
    named = run(two, {"triangles": {"segment": "motor_liability"}}, triangles=PAID)
    for results in (named, run(triangles=PAID)):
        (row,) = results.specific_parameters.itertuples()
        assert (row.segment, row.own_sigma) == ("motor_liability", approx(0.1010, abs=5e-5))


def test_a_newest_origin_without_payments_is_the_limit_of_small_ones():
    results = run(triangles=PAID.replace("556", "0"))
    nearly = run(triangles=PAID.replace("556", "1e-9"))
    assert results.specific_parameters.own_sigma[0] == approx(
        nearly.specific_parameters.own_sigma[0]
    )
    assert "nothing was paid yet for 2024" in said(results, "warning")


def test_an_older_zero_counts_in_the_factor_but_not_in_its_variance():
    # Only the first factor varies: 300/200 and 500/200 around (300 + 500 + 400) / 400 = 3.
    paid = np.array([[200, 300], [200, 500], [0, 400], [0, 0], [100, 0]], float)[:, [0, 1, 1, 1, 1]]
    paid[np.add.outer(np.arange(5), np.arange(5)) >= 5] = np.nan
    variance = 200 * 1.5**2 + 200 * 0.5**2
    error = one_year_error(paid, "")
    assert error.reserve == approx(200)
    assert error.standard_error**2 == approx(variance * (100 + 100**2 / 400))


@pytest.mark.parametrize(
    ("header", "date"),
    [
        ("maturity", "2029-12-31"),
        ("Fecha de vencimiento", "31/12/2029"),
        ("vade", "31 Aralık 2029"),
    ],
)
def test_a_date_of_maturity(header, date):
    def bonds(name, term):
        return f"name,kind,value,{name},coupon\nA,bond,900,{term},0.03\nB,bond,100,2.5E-01,0\n"

    study = {"valuation_date": "2024-12-31"}
    dated = run(study=study, holdings=bonds(header, date))
    assert dated.capital.equals(run(study=study, holdings=bonds("maturity", 5)).capital)
    with pytest.raises(ScrflowError, match=r"row 2.*Set the study's `valuation_date`"):
        run(holdings=bonds(header, date))
    with pytest.raises(ScrflowError, match="2029-12-31 is before the valuation date"):
        run(study={"valuation_date": "2030-12-31"}, holdings=bonds(header, date))


def test_years_between_days():
    day = datetime.date
    assert years_between(day(2023, 12, 31), day(2024, 7, 1)) == 0.5
    assert years_between(day(2024, 2, 29), day(2027, 2, 28)) == 3


@pytest.mark.parametrize(
    "kinds",
    [
        ["Deuda pública", "Bonos corporativos", "Acciones", "Inmuebles", "Efectivo"],
        ["DEVLET TAHVİLİ", "Özel sektör tahvili", "Hisse senedi", "Gayrimenkul", "Nakit"],
    ],
)
def test_kinds_in_spanish_and_turkish(kinds):
    def holdings(names):
        rows = (f"N{n},{kind},{100 * n + 100},4\n" for n, kind in enumerate(names))
        return run(holdings="name,kind,value,duration\n" + "".join(rows))

    results = holdings(kinds)
    ours = holdings(["government_bond", "bond", "equity_type_2", "property", "cash"])
    assert results.capital.equals(ours.capital)
    added = {n.kind for n in results.notices} - {n.kind for n in ours.notices}
    assert added == {"exemption_assumed", "equity_type_assumed", "kinds_translated"}


def test_a_fund_is_equity_of_type_2_with_a_warning():
    fund, ours = (
        run(holdings=f"name,kind,value\nGlobal,{kind},100\n")
        for kind in ("Fondos de inversión", "equity_type_2")
    )
    assert fund.capital.equals(ours.capital)
    assert "as a fund is whose assets are unknown" in said(fund, "warning")


@pytest.mark.parametrize("table", ["holdings", "yield_curve", "triangles", "counterparties"])
def test_advice_names_the_tables_own_key(table):
    with pytest.raises(
        ScrflowError, match=rf"data\.{table}\.columns|{table}:\s+path: .*\s+columns:"
    ):
        run(**{table: "this,that\na,b\n"})
