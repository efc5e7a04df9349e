"""Long lists give the right figures, and a trace that is whole and fits any reader."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

from scrflow.core.storage import read_tables
from scrflow.models.standard_formula.company import COUNTERPARTY_KINDS, HOLDING_KINDS
from scrflow.report.document import Summary, Table
from scrflow.report.workbook import write_workbook
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings
from scrflow.studies.project import load_study
from scrflow.studies.standard_formula.assessing import assess_companies
from scrflow.studies.standard_formula.report import compose
from support import write_study
from traces import recomputed

pytestmark = pytest.mark.usefixtures("here")
CURRENCIES = ["EUR", "USD", "TRY"]


def run(calibration="2020", **tables):
    """Each table is a list of lines."""
    tables["path"] = ["segment,premium_volume,reserve_volume", "motor_liability,1000,2000"]
    for name, lines in tables.items():
        Path(f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    data = {name: f"{name}.csv" for name in tables}
    write_study(".", model="standard_formula", unit="EUR", data=data, calibration=calibration)
    return assess_companies(load_study("study").for_assessment())


def checked_charges(results):
    capital, trace = results.tables["capital"], results.tables["trace"]
    charges, known = dict(zip(capital.measure, capital.value, strict=True)), recomputed(trace)
    assert {name: known[name] for name in charges} == approx(charges, rel=1e-10)
    assert max(trace.formula.str.len().max(), trace["item"].str.len().max()) < 10_000
    return charges


def test_2500_bonds_reach_the_page_and_the_workbook():
    bonds = [f"Imaginary Canal Company {n % 400},bond,100,A,{1 + n % 4}" for n in range(2500)]
    results = run(holdings=["name,kind,value,rating,duration", *bonds])
    assert checked_charges(results)["spread"] == approx(8750)  # 1.4% x 2.5 years x 250,000
    assert results.tables["trace"].formula.str.count("spread stress").sum() == 2500

    files = {name: Path(f"{name}.csv") for name in results.tables}
    results.write(files.values(), Path("notices.json"))
    stored = StudyResults(read_tables(files.values()), results.notices)
    document = compose(stored, ReportSettings(unit="EUR", draws=1000))
    blocks = [block for section in document.sections for block in section.blocks]
    assert max(len(block.rows) for block in blocks if isinstance(block, Table)) < 50
    summary = Summary("study", "Title", "", False, [], [], 0)
    write_workbook(Path("a.xlsx"), document, summary, [files["trace"]])
    _, *rows = CalamineWorkbook.from_path("a.xlsx").get_sheet_by_name("trace").to_python()
    assert [row[6] for row in rows] == list(results.tables["trace"].formula)


def mixed_tables():
    random = np.random.default_rng(1)

    def position(number, kinds):
        rating = random.choice(["AA,", "BB,", f"unrated,{random.uniform(0.8, 1.9):.3f}"])
        kind, currency = random.choice(kinds), random.choice(CURRENCIES)
        return f"{number % 300},{kind},{random.uniform(1, 999):.2f},{rating},{currency}"

    terms = [f"{years:.4f}" for years in random.uniform(0.1, 30, 700)]
    header = "name,kind,value,rating,solvency_ratio,currency"
    holdings = [f"Issuer {position(n, HOLDING_KINDS)},{t},3%" for n, t in enumerate(terms)]
    debtors = [f"Debtor {position(n, COUNTERPARTY_KINDS)}" for n in range(450)]
    flows = [f"{years},90,{random.choice(CURRENCIES)}" for years in terms]
    points = [f"{code},{point}" for code in CURRENCIES for point in ("1,-0.004", "20,0.03")]
    return {
        "holdings": [f"{header},maturity,coupon", *holdings],
        "counterparties": [header, *debtors],
        "cash_flows": ["maturity,value,currency", *flows],
        "yield_curve": ["currency,maturity,rate", *points],
    }


@pytest.mark.parametrize("calibration", ["2020", "2027"])
def test_many_dates_and_probabilities_give_the_figures_of_the_step_by_step_form(
    calibration, monkeypatch
):
    results = run(calibration, **mixed_tables())
    items = results.tables["trace"]["item"]
    for part in ("subtotal", "terms 1 to 50", "V inter per LGD", "position in USD"):
        assert items.str.contains(part).any(), part
    monkeypatch.setattr("scrflow.models.standard_formula.interest.MAX_TRACED_DATES", 10**6)
    monkeypatch.setattr("scrflow.models.standard_formula.default.MAX_PAIRED_BUCKETS", 10**6)
    stepwise = checked_charges(run(calibration, **mixed_tables()))
    assert checked_charges(results) == approx(stepwise, rel=1e-11)


def test_long_names_that_differ_only_in_the_middle_stay_apart():
    offices = [f"{'x' * 20_000} {number} {'y' * 20_000},property,500" for number in range(2)]
    charges = checked_charges(run(holdings=["name,kind,value", *offices]))
    assert charges["concentration"] == approx(0.12 * (500 - 100) * 2**0.5)
