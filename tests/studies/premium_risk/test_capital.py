from datetime import date

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from normal_book import CORRELATION, ORIGIN, SIGMAS, VOLUMES, Z, assert_within_error, normal_book
from scrflow.core.errors import ScrflowError
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.thesis import SarimaMargin
from scrflow.models.standard_formula.calibration import calibration_in_force, load_calibration
from scrflow.models.standard_formula.lines import assign_segments
from scrflow.studies.common.dependence import residuals_for
from scrflow.studies.premium_risk.formula import premium_risk_charges, standard_sigmas
from scrflow.studies.premium_risk.loss_ratios import compute_loss_ratios, describe_loss_ratios
from scrflow.studies.premium_risk.settings import LossRatioSettings
from support import synthetic_panel

FACTORS = {"var": Z, "tvar": stats.norm.pdf(Z) / 0.005}
THESIS = "motor_liability other_motor fire miscellaneous medical_expense income_protection".split()


def losses(*arguments, **options):
    return normal_book(*arguments, **options)[0]


@pytest.mark.parametrize(
    "persistence",
    [np.ones((4, 1)), np.eye(4), np.tril(np.ones((4, 4)))],
    ids=["one draw for the year", "white noise", "random walk"],
)
def test_unexpected_loss_matches_the_closed_form(persistence):
    shares = np.array([0.1, 0.2, 0.3, 0.4])
    samples = losses(persistence, [0.9] * 4, shares=shares)
    over_time = np.linalg.norm(shares @ persistence)
    for scenario, volumes in (("base", VOLUMES), ("shock", 1.05 * VOLUMES), ("equal_volumes", 100)):
        deviation = over_time * np.sqrt(SIGMAS * volumes @ CORRELATION @ (SIGMAS * volumes))
        sample = samples[f"{scenario}/unexpected"]
        for measure, factor in FACTORS.items():
            assert_within_error(sample.measure(measure, less_mean=True), factor * deviation)
        ruin = sample.exceedance(2 * deviation, less_mean=True)
        assert abs(ruin.value - stats.norm.sf(2)) < 4 * ruin.mc_error


def test_excess_pools_the_quarters_each_on_the_years_volume():
    # Only the last quarter can pass 1, so the pooled 99.5% is that quarter's 98%.
    sample = losses(np.ones((4, 1)), [0.1, 0.1, 0.1, 1.02], lines="a")["base/excess"]
    z = stats.norm.ppf(0.98)
    assert_within_error(sample.measure("var", less_mean=False), 500 * (0.02 + 0.05 * z))
    tail_mean = 0.05 * stats.norm.pdf(z) / 0.02
    assert_within_error(sample.measure("tvar", less_mean=False), 500 * (0.02 + tail_mean))


def test_on_the_excess_basis_no_line_offsets_another():
    mean = losses(np.ones((4, 1)), [1.0] * 4)["base/excess"].mean()
    assert_within_error(mean, SIGMAS @ VOLUMES * stats.norm.pdf(0))


def test_residuals_are_aligned_at_their_end():
    models = [SarimaMargin([0], [[1]], [*range(first, 10)]) for first in (0, 5)]
    aligned = residuals_for([Margin("a", ORIGIN, 1, model) for model in models], "sarima")[0]
    assert aligned.tolist() == [[value, value] for value in range(5, 10)]


def test_the_standard_formula_gives_table_5_15():
    calibration = load_calibration("hasgul2023")
    sigmas = standard_sigmas(THESIS, calibration, True)
    assert round(premium_risk_charges(THESIS, sigmas, [100] * 6, calibration)["scr"], 1) == 91.7


def test_the_regulations_own_figures_by_hand():
    calibration, segments = (
        load_calibration("2020"),
        ["fire", "fire", "other_motor", "medical_expense"],
    )
    sigmas = standard_sigmas(segments, calibration, True)
    charges = premium_risk_charges(segments, sigmas, [60, 40, 50, 200], calibration)
    non_life = 3 * (6.4**2 + 4**2 + 2 * 0.25 * 6.4 * 4) ** 0.5
    assert charges["non_life_premium_reserve"] == approx(non_life)
    assert charges["scr"] == approx(np.hypot(non_life, 3 * 0.05 * 200))
    assert standard_sigmas(["fire"], calibration, False) == [0.08]


def test_qis5_takes_the_lognormal_quantile_and_has_no_health():
    qis5 = load_calibration("qis5")
    shape = np.sqrt(np.log(1 + 0.1**2))
    quantile = stats.lognorm(shape, scale=np.exp(-(shape**2) / 2)).ppf(0.995)
    assert premium_risk_charges(["fire"], [0.1], [100], qis5)["scr"] == approx(100 * (quantile - 1))
    with pytest.raises(ScrflowError, match="qis5 has no figures for the segment medical_expense"):
        standard_sigmas(["medical_expense"], qis5, True)


@pytest.mark.parametrize(
    ("day", "name"),
    [
        ("2008-01-01", "2020"),
        ("2019-10-01", "2015"),
        ("2020-01-01", "2020"),
        ("2027-01-01", "2020"),
        ("2027-04-01", "2027"),
    ],
)
def test_the_calibration_in_force(day, name):
    assert calibration_in_force(date.fromisoformat(day)) == name


def test_lines_find_their_segments_in_three_languages():
    names = ["Motor TPL", "HASTALIK-SAĞLIK", "Seguro de Caución", "Pets", "KAZA"]
    segments, notices = assign_segments(names, {"kaza": "fire"})
    assert list(segments.values()) == [
        *("motor_liability", "medical_expense", "credit_suretyship", "miscellaneous", "fire")
    ]
    assert len(notices) == 1 and "'Pets'" in notices[0].text


def test_loss_ratios_volumes_and_seasons():
    panel = synthetic_panel(["Fire"], periods=10).assign(expenses=100.0)
    ratios = compute_loss_ratios(panel, LossRatioSettings(expense_share=0.7))
    expected = (panel["incurred_losses"] + 70) / panel["earned_premium"]
    assert ratios.results.tables["loss_ratios"]["loss_ratio"].tolist() == approx(expected.tolist())
    exposure, last_year = ratios.books["Acme"].exposure, panel["earned_premium"].to_numpy()[-4:]
    assert exposure.volumes["Fire"] == approx(last_year.sum())
    assert exposure.shares_after(exposure.last_period)[:, 0] == approx(last_year / last_year.sum())
    assert compute_loss_ratios(panel, LossRatioSettings(volumes={"fire": 7})).books[
        "Acme"
    ].exposure.volumes == {"Fire": 7}


def test_descriptive_statistics_by_hand():
    table = pd.DataFrame({"entity": "A", "line": "x", "loss_ratio": [0.0, 0.0, 0.0, 4.0]})
    row = describe_loss_ratios(table).iloc[0]
    assert [row["mean"], row["sd"], row["skewness"], row["kurtosis"]] == approx(
        [1, 2, 0.75, -1.6875]
    )


def test_an_entity_that_cannot_be_modelled_is_left_out_and_named():
    short = synthetic_panel(periods=5, entity="New").assign(earned_premium=-1.0)
    panel = pd.concat([synthetic_panel(), short], ignore_index=True)
    ratios = compute_loss_ratios(panel, LossRatioSettings())
    assert (
        list(ratios.books) == list(ratios.results.tables["loss_ratios"].entity.unique()) == ["Acme"]
    )
    notice = ratios.results.notices[0]
    assert (notice.kind, notice.entity) == ("entity_left_out", "New")
    assert notice.text.startswith("New is left out: New, line 'Fire'")
    with pytest.raises(ScrflowError, match="New, line 'Fire'"):
        compute_loss_ratios(short, LossRatioSettings())
