import numpy as np
import pytest
from pytest import approx

from scrflow.core.errors import ScrflowError
from small_company import FIRE, OWN, projected, study_of, write_triangle
from support import run_fitted, said

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("ignore:::chainladder")]
FLAT = {
    "interest": {"mean": np.log(1.05).item(), "start": np.log(1.05).item(), "volatility": 0},
    "inflation": {"intercept": 0, "slope": 0, "volatility": 0},
}
# A deviation from so many paths has an error of about 0.5%.
PATHS = 20_000


def taylor_ashe(line=None, stress=None, years=1, **changes):
    write_triangle()
    lines = {"Fire": OWN | (line or {})}
    return projected(
        PATHS, stress, triangles="paid.csv", lines=lines, years=years, economy=FLAT, **changes
    )


def test_the_first_years_development_has_merz_and_wuthrichs_error():
    assert taylor_ashe()["reserve_development"][1].std() == approx(1.779, rel=0.015)
    _, results = run_fitted(study_of(triangles="paid.csv", lines={"Fire": OWN}))
    assert results.tables["reserves"].one_year_cv.item() == approx(1.779 / 18.681, rel=1e-3)


@pytest.mark.parametrize(
    ("line", "stress", "mean", "deviation"),
    [
        ({}, {}, 18.681, 2.447),  # Mack (1993), Tables 2 and 3
        ({"reserve_cv": 0.05, "payment_noise": 0.1}, {}, 18.681, 0.05 * 18.681),
        ({}, {"reserves": 1.2}, 1.2 * 18.681, 1.2 * 2.447),
    ],
)
def test_the_whole_run_off_has_macks_error_or_the_stated_one(line, stress, mean, deviation):
    paid = taylor_ashe(line | {"growth": -0.999999}, stress, years=9)["claims_paid"][1:].sum(axis=0)
    assert paid.mean() == approx(mean, abs=3 * deviation / PATHS**0.5)
    assert paid.std() == approx(deviation, rel=0.015)


@pytest.mark.parametrize("severity", [0.06, 0.6])
def test_a_borrowed_triangle_develops_by_the_error_that_is_reported(severity):
    line = {"pattern": "wkcomp", "reserve_cv": 0.07, "severity": severity}
    keys = {"lines": {"Fire": line}, "economy": FLAT, "years": 1}
    reserve = run_fitted(study_of(**keys))[1].tables["reserves"].iloc[0]
    deviation = projected(PATHS, **keys)["reserve_development"][1].std()
    assert deviation == approx(reserve.one_year_cv * reserve.undiscounted, rel=0.015)


@pytest.mark.parametrize("correlation", [0, 0.8])
def test_two_triangles_run_off_with_the_stated_correlation(correlation):
    line = FIRE | {"pattern": "othliab", "reserve_cv": 0.1, "reserve": 15, "premium": 10}
    line |= {"severity": 0.06, "segment": "fire"}
    matrix = {"names": ["Fire", "Other"], "rows": [[1, correlation], [correlation, 1]]}
    shared = {"years": 1, "economy": FLAT}
    alone = projected(PATHS, lines={"Fire": line}, balance_sheet={"own_funds": 75}, **shared)
    both = projected(PATHS, lines={"Fire": line, "Other": line}, correlation=matrix, **shared)
    ratio = both["reserve_development"][1].std() / alone["reserve_development"][1].std()
    assert ratio == approx(np.sqrt(2 + 2 * correlation), rel=0.02)


BY_RATIO = dict.fromkeys(["policies", "frequency", "severity", "frequency_cv"]) | {
    "loss_ratio": 0.65,
    "loss_ratio_deviation": 0.08,
}


def test_a_line_has_its_loss_ratio_and_deviation_at_any_size():
    line = BY_RATIO | {"payment_noise": 0, "reserve_cv": 0, "growth": 0.5}
    economy = FLAT | {"cycle": {"levels": [1, 1, 1]}}
    ratios = projected(PATHS, lines={"Fire": line}, economy=economy, years=2)["loss_ratio"][1:]
    assert ratios.mean(axis=1) == approx(0.65, abs=3 * 0.08 / PATHS**0.5)
    assert ratios.std(axis=1) == approx(0.08, rel=0.015)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ({"loss_ratio": 0.6, "loss_ratio_deviation": 0.1}, "has no `policies`, `frequency`"),
        (BY_RATIO | {"severity_cv": 3}, "has no `severity_cv`"),
        (BY_RATIO | {"loss_ratio_deviation": None}, "add `loss_ratio_deviation`"),
        ({"severity": None}, "lines.Fire.*add `severity`"),
    ],
)
def test_a_line_is_given_in_one_way_and_in_full(line, message):
    with pytest.raises(ScrflowError, match=message):
        study_of(lines={"Fire": line})


def test_a_loss_ratio_in_percent_is_warned_of():
    _, results = run_fitted(study_of(lines={"Fire": BY_RATIO | {"loss_ratio": 65}}, years=1))
    assert "Write 65% as" in said(results, "warning")


MARGIN = {"risk_margin": 1, "own_funds": 59}


def test_the_risk_margin_runs_off_as_it_does_by_hand():
    line = {"reserve_cv": 0, "payment_noise": 0, "growth": -0.999999, "premium": 1e-3}
    line |= {"severity": 6e-6}
    f = projected(4, lines={"Fire": line}, balance_sheet=MARGIN, economy=FLAT)
    # Past years pay 0.5 and 0.2. Every charge is in proportion to the provisions.
    first, second = 0.5 / 1.05 + 0.2 / 1.05**2, 0.2 / 1.05
    left = (second / 1.05) / (first / 1.05 + second / 1.05**2)
    assert f["risk_margin"][:3, 0] == approx([1, left, 0], abs=1e-4)
    assert f["risk_margin_release"][1:].sum(axis=0) == approx(1, abs=1e-4)


def test_the_books_close_with_a_risk_margin_that_grows_with_the_business():
    strategy = {"growth": 0.2, "quota_share": 0.3, "dividends": 0.5}
    f = projected(balance_sheet=MARGIN, strategy=strategy)
    assert f["total_assets"] - f["total_liabilities"] == approx(f["own_funds"])
    assert f["risk_margin"][-1].mean() > 2


def test_a_risk_margin_far_from_the_formulas_is_warned_of():
    sheet = {"risk_margin": 5, "own_funds": 55}
    _, results = run_fitted(study_of(balance_sheet=sheet, economy=FLAT, years=1))
    (notice,) = [each for each in results.notices if each.kind == "booked_risk_margin_differs"]
    # Reserve risk at 3 × 10%, and operational risk at its cap of 30% of that.
    scr, later = 1.3 * 0.3 * 30, (0.2 / 1.05) / (0.5 / 1.05 + 0.2 / 1.05**2)
    assert notice.arguments["computed"] == approx(0.06 * scr * (1 / 1.05 + later / 1.05**2))


def test_a_risk_margin_needs_provisions():
    with pytest.raises(ScrflowError, match="Move it into `other_liabilities`"):
        projected(4, lines={"Fire": {"reserve": 0}}, balance_sheet=MARGIN | {"own_funds": 89})
