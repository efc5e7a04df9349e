import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from scrflow.data.parsing.triangle_settings import TriangleFile
from scrflow.data.parsing.triangles import read_triangles
from scrflow.studies.project import load_study
from scrflow.studies.standard_formula.assessing import assess_companies
from support import CHECKOUT, QUICK, result, said, scrflow, synthetic_panel, write_study
from traces import recomputed

pytestmark = pytest.mark.usefixtures("here")
VOLUMES = "segment,premium_volume,reserve_volume\nfire,445,191.4323803\n"
VOLUMES += "Genel Sorumluluk,235,140.8277162\nmiscellaneous,77,19.2506635\n"
EXAMPLE = Path("resources/examples/made-up-insurer")


def run(volumes=VOLUMES, tables=None, **settings):
    data = {"source": "table", "path": "volumes.csv"}
    Path("volumes.csv").write_text(volumes)
    for name, content in (tables or {}).items():
        Path(data.setdefault(name, f"{name}.csv")).write_text(content)
    write_study(".", model="standard_formula", data=data, **settings)
    return assess_companies(load_study("study").for_assessment())


def measures(results, method="standard_formula", scenario="base"):
    rows = results.tables["capital"].query("method == @method and scenario == @scenario")
    return dict(zip(rows.measure, rows.value, strict=True))


def example(**overrides):
    shutil.copytree(CHECKOUT / "config", "config", dirs_exist_ok=True)
    if not EXAMPLE.exists():
        shutil.copytree(CHECKOUT / EXAMPLE, EXAMPLE)
    return assess_companies(load_study("made-up-insurer", overrides).for_assessment())


def test_volumes_alone_are_a_study_and_the_rest_is_not_assessed():
    results = run()
    assert measures(results)["scr"] == approx(210.9544, abs=5e-5)
    assert not {"market", "operational", "mcr"} & set(measures(results))
    modules = results.tables["modules"].set_index("module")
    assert set(
        modules.status[["market", "default", "operational", "non_life_catastrophe", "mcr"]]
    ) == {"not assessed"}
    assert "the SCR is partial" in said(results, "warning")


def test_the_trace_recomputes_every_figure():
    results = example(calibration=["2015", "2020", "2027"])
    variants = results.tables["trace"].groupby(["scenario", "method"])
    assert len(variants) == 6
    for (scenario, method), steps in variants:
        known = recomputed(steps)
        reported = measures(results, method, scenario)
        assert {name: known[name] for name in reported} == approx(reported)
    allocation = results.tables["allocation"].query("method == 'standard_formula'")
    assert allocation.allocated.sum() == approx(measures(results)["scr"])


def test_the_order_of_rows_in_the_files_changes_no_digit():
    before = example().tables["capital"]
    for path in EXAMPLE.iterdir():
        title, header, *rows = path.read_text().splitlines()
        path.write_text("\n".join([title, header, *rows[::-1]]))
    assert example().tables["capital"].equals(before)


def test_every_shipped_figure_has_its_article_and_mark():
    figures = (
        run(calibration=["qis5", "2015", "2020", "2027"])
        .tables["calibration"]
        .set_index(["calibration", "figure"])
    )
    assert figures.article.str.len().min() > 5 and set(figures.verified) == {
        "law",
        "implementations",
        "memory",
    }
    assert figures.verified["2027", "market.interest.up"] == "implementations"
    assert set(figures.verified["qis5"]) == {"memory"}


def test_own_figures_a_valuation_date_and_factors():
    Path("mine.yaml").write_text("based_on: 2015\npremium_sigma: {fire: 0.2}\n")
    volumes = "segment,premium_volume,reserve_volume\nfire,100,0\nTotal,100,0\n"
    results = run(volumes, calibration=[2020, "mine.yaml"], factors={"premium": {"fire": 0.3}})
    assert measures(results, scenario="calibration_mine")["scr"] == approx(3 * 0.8 * 0.2 * 100)
    assert measures(results, "factor_based") == {"scr": approx(30)}
    assert set(run(valuation_date="2027-03-31").tables["capital"].calibration) == {"2027"}


def test_the_mcrs_floor_follows_the_unit():
    volumes = "segment,premium_volume,reserve_volume,written_premium,provisions\nfire,1,1,1,1\n"
    assert measures(run(volumes, unit="thousand EUR"))["mcr"] == approx(2700)
    assert "no absolute floor" in said(run(volumes), "warning")


def test_a_bond_by_its_coupons():
    tables = {
        "holdings": "name,kind,value,rating,maturity,coupon\nx,bond,100,Baa2,2,10%\n",
        "yield_curve": "maturity,rate\n1,10%\n",
    }
    found = measures(run(tables=tables))
    assert found["interest"] == approx(100 - 10 / 1.17 - 110 / 1.17**2)
    assert found["spread"] == approx(2.5 * (1 / 11 + 2 * 10 / 11) / 1.1)


def matrix(rows):
    names = ["medical_expense", "income_protection", "workers_compensation", "np_health"]
    return {"calibration": {"health_correlation": {"names": names, "rows": rows.tolist()}}}


HOLDING = "name,kind,value,rating,duration,currency\n"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"volumes": VOLUMES.replace("fire", "fyre")},
            r"row 2, column A.*not a known segment. Did you mean 'fire'",
        ),
        ({"volumes": VOLUMES.replace("445", "-445")}, "row 2, column B.*cannot be below 0"),
        ({"volumes": VOLUMES + "fire,1,1\n"}, "row 5.*duplicate of volumes.csv, row 2"),
        ({"volumes": "segment,premium_volume\nfire,1\n"}, "`reserve_volume` is missing"),
        (
            {"volumes": "segment,region,premium_volume,reserve_volume\nfire,Mars,1,1\n"},
            "column B.*'Mars' is not a known region",
        ),
        (
            {"tables": {"holdings": HOLDING + "x,bond,1,good,2,\n"}},
            "holdings.csv, row 2, column D.*not a known rating",
        ),
        ({"tables": {"holdings": HOLDING + "x,bonds,1,A,2,\n"}}, "Did you mean 'bond'"),
        ({"tables": {"holdings": HOLDING + "x,bond,1,A,,\n"}}, "needs its `duration`"),
        ({"tables": {"holdings": HOLDING + "x,bond,1,A,2,USD\n"}}, "Set `currency`"),
        (
            {"tables": {"cash_flows": "maturity,value\n1,5\n"}},
            "no rates for the reporting currency",
        ),
        ({"tables": {"yield_curve": "maturity,rate\n1,2.5\n"}}, "add the % sign"),
        (
            {
                "tables": {
                    "experience": "segment,year,earned_premium,incurred_losses\nfire,2020,2,1\n"
                }
            },
            "at least 5",
        ),
        (
            matrix(np.eye(4) + np.eye(4, k=1) / 2),
            "not symmetric: medical_expense with income_protection",
        ),
        (matrix(1.9 * np.eye(4) - 0.9), "not positive semi-definite"),
        ({"company": {"adjustment": -1000}}, "exceeds the whole SCR"),
        ({"company": {"catastrophe": {"natural": -1}}}, "`company.catastrophe.natural`"),
        ({"factors": {"premium": {"fire": 0.1}}}, "no factor for general_liability"),
    ],
)
def test_bad_input(settings, message):
    with pytest.raises(ScrflowError, match=message):
        run(**settings)


def triangle(content):
    Path("fire.csv").write_text(content)
    (found,) = read_triangles(TriangleFile(path="fire.csv"), [])
    return found


@pytest.mark.parametrize(
    "content",
    [
        "Accident year;12;24;36\n2021;1,5;2;3\n2022;4;5;\n2023;6;0;0\nTotal;9;9;9\n",
        "origin,2021,2022,2023\n2021,1.5,2,3\n2022,,4,5\n2023,,,6\n",
        "origin,development,paid\n2023,0,6\n2021,0,1.5\n2021,1,2\n2021,2,3\n2022,0,4\n2022,1,5\n",
    ],
)
def test_triangles_in_any_shape(content):
    np.testing.assert_array_equal(
        triangle(content).paid, [[1.5, 2, 3], [4, 5, np.nan], [6, np.nan, np.nan]]
    )


def test_a_triangle_with_a_hole():
    paid = "segment,origin,1,2,3\nfire,2021,1,,3\nfire,2022,4,5,\nfire,2023,6,,\n"
    with pytest.raises(ScrflowError, match=r"'fire'.*holes: 2021 in development year 2"):
        run(tables={"triangles": paid})


@pytest.mark.workflow
def test_both_kinds_offer_the_premium_method_and_agree(here):
    panel = synthetic_panel(["Fire"], periods=32)
    panel.to_csv("panel.csv", index=False)
    write_study(
        ".",
        "internal",
        data={"source": "table", "path": "panel.csv"},
        methods="sarima",
        specific_parameters=True,
        **QUICK,
    )
    years = panel.groupby(panel.period.str[:4].rename("year"))[
        ["earned_premium", "incurred_losses"]
    ].sum()
    volumes = pd.DataFrame(
        {"segment": ["fire"], "premium_volume": years.earned_premium.iloc[-1], "reserve_volume": 0}
    )
    run(volumes.to_csv(index=False), {"experience": years.assign(segment="fire").to_csv()})
    scrflow("run")
    first, second = (
        result(here, "capital", name)
        .query("scenario == 'base' and measure == 'scr'")
        .set_index("method")
        .value
        for name in ("internal", "study")
    )
    assert first["standard_formula_usp"] == approx(second["standard_formula_usp"], rel=1e-6)
    assert (
        first["standard_formula_usp"]
        != first["standard_formula"]
        == approx(second["standard_formula"])
    )
    assert "not assessed" in Path("results/study/report.html").read_text()
