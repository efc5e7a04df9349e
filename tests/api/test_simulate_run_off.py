import chainladder
import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from triangle_books import triangle_rows, wide

pytestmark = pytest.mark.filterwarnings("ignore:::chainladder")
ROWS = triangle_rows("Fire")
PAID, INCURRED = wide(ROWS), wide(ROWS, "incurred")
METHODS = ["calibrated", "merz_wuthrich", "bootstrap", "standard_formula"]


def changed(frame, row, column, value):
    frame = frame.astype(object)
    frame.loc[row, column] = value
    return frame


def test_merz_and_wuthrichs_triangle_as_the_chainladder_package_gives_it():
    paid = chainladder.load_sample("mw2008").to_frame(origin_as_datetime=False)
    run_off = scrflow.simulate_run_off(paid, method="merz_wuthrich", draws=50_000)
    assert run_off.std() == approx(81_081, rel=4 / 100_000**0.5)
    assert run_off.mean() == approx(0, abs=4 * 81_081 / 50_000**0.5)


def test_the_standard_formula_charges_three_deviations_of_the_booked_reserve():
    reserve = (ROWS["incurred"] - ROWS["paid"])[ROWS["origin"] + ROWS["development"] == 2025].sum()
    keys = {"incurred": INCURRED, "segment": "fire", "method": "standard_formula"}
    run_off = scrflow.simulate_run_off(PAID, **keys, draws=100_000)
    assert np.quantile(run_off, 0.995) == approx(3 * 0.1 * reserve, rel=1e-3)
    assert run_off.std() == approx(0.1 * reserve, rel=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_decides_and_the_unit_scales(method):
    def run(unit=1, seed=1):
        keys = {"incurred": unit * INCURRED, "segment": "fire", "method": method}
        return scrflow.simulate_run_off(unit * PAID, **keys, draws=300, seed=seed)

    assert run().shape == (300,) and (run() == run()).all() and (run() != run(seed=2)).any()
    assert run(1000) == approx(1000 * run())


@pytest.mark.parametrize("method", METHODS[:3])
@pytest.mark.parametrize(
    "paid",
    [
        changed(PAID, 2019, 4, PAID.loc[2019, 3] - 5),  # a recovery
        changed(changed(PAID, 2020, 1, 0), 2024, 1, 0),
        changed(changed(PAID, 2017, [1, 2], np.nan), 2018, 1, np.nan),  # forgotten years
        PAID.iloc[:, :7],
        PAID.reindex(columns=range(1, 11)),
    ],
)
@pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
def test_awkward_triangles_give_a_risk_like_the_plain_ones(method, paid):
    plain = scrflow.simulate_run_off(PAID, method=method).std()
    assert plain / 4 < scrflow.simulate_run_off(paid, method=method).std() < 12 * plain


def test_a_line_in_run_off_is_one_whose_last_origins_have_no_claims():
    emptied = changed(changed(PAID, 2023, [1, 2], 0), 2024, 1, 0)
    closed, empty = (
        scrflow.simulate_run_off(each, method="merz_wuthrich") for each in (PAID[:-2], emptied)
    )
    assert closed == approx(empty)


def test_offsetting_recoveries_are_a_warning_for_the_bootstrap_alone(recwarn):
    paid = changed(PAID, 2017, 6, PAID.loc[2017, 6] + 60)
    paid = changed(paid, 2018, 7, PAID.loc[2018, 6] + 50)
    scrflow.simulate_run_off(paid, incurred=INCURRED, method="merz_wuthrich")
    assert not recwarn
    with pytest.warns(scrflow.ScrflowWarning, match="Poisson model fits"):
        scrflow.simulate_run_off(paid, incurred=INCURRED, method="bootstrap")


def test_a_missing_first_amount_is_a_warning():
    with pytest.warns(scrflow.ScrflowWarning, match="first amounts of 2018"):
        scrflow.simulate_run_off(PAID, incurred=changed(INCURRED, 2018, 1, np.nan))


def test_a_young_line_takes_its_segments_deviation_and_says_so():
    paid, incurred = PAID.iloc[-2:], INCURRED.iloc[-2:]
    keys = {"incurred": incurred, "segment": "fire", "method": "bootstrap"}
    with pytest.warns(scrflow.ScrflowWarning, match="segment's standard deviation"):
        run_off = scrflow.simulate_run_off(paid, **keys)
    reserve = (incurred - paid).loc[2023, 2] + (incurred - paid).loc[2024, 1]
    assert run_off.std() == approx(0.1 * reserve, rel=0.01)


@pytest.mark.parametrize(
    ("paid", "keys", "message"),
    [
        (changed(PAID, 2019, 3, np.nan), {}, "row 2019, column 3.*lacks paid"),
        (changed(PAID, 2021, 4, np.nan), {}, "2021 in development year 4"),
        (changed(PAID, 2019, 3, "n/a"), {}, "row 2019, column 3: 'n/a' is no amount"),
        (changed(PAID, 2019, 3, np.inf), {}, "is no amount"),
        (changed(PAID, 2019, 3, -1), {}, "row 2019, column 3.*negative"),
        (PAID.fillna(0), {}, "no future"),
        (PAID[::-1], {}, "oldest first"),
        (PAID.drop(2019), {}, "follow each other"),
        (PAID.iloc[-3:], {}, "too few payments"),
        (PAID.diff(axis=1).fillna({1: PAID[1]}), {}, "each year's own"),
        (PAID.to_numpy(), {}, "must be a DataFrame"),
        (pd.DataFrame(), {}, "must be a DataFrame"),
        (PAID, {"incurred": INCURRED - PAID}, "less incurred than paid"),
        (PAID, {"incurred": INCURRED[1:]}, "rows and columns"),
        (PAID, {"method": "mack"}, "no method 'mack'"),
        (PAID, {"method": "standard_formula"}, "needs a `segment`"),
        (PAID, {"segment": "xyz"}, "no known `segment`"),
        (PAID, {"draws": 0}, "`draws`"),
        (PAID, {"tail_factor": 0.5}, "`tail_factor`"),
    ],
)
def test_unusable_input_is_named(paid, keys, message):
    with pytest.raises(scrflow.ScrflowError, match=message):
        scrflow.simulate_run_off(paid, **keys)
