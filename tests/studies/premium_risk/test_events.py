"""Marked events, and last years that are a poor guide to the next."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from scrflow.core.notices import Notice
from scrflow.core.periods import Period
from scrflow.models.margins.calibrated.model import fit_calibrated
from scrflow.models.margins.history import Event, History
from scrflow.studies.common.marked_findings import with_marked_findings
from scrflow.studies.in_process import check_study
from scrflow.studies.project import study_from
from support import synthetic_panel, synthetic_ratios

pytestmark = pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
STUDY = {"model": "premium_risk", "methods": "calibrated", "draws": 8192}
PANEL = synthetic_panel(periods=12, freq="Y")
LOSSES = np.random.default_rng(1).normal(700, 60, 12).tolist()


@pytest.fixture
def check(tmp_path):
    """The notices of `scrflow check`, by kind."""

    def notices(panel=PANEL, **keys) -> dict[str, Notice]:
        panel.to_csv(tmp_path / "book.csv", index=False)
        data = {"source": "table", "path": str(tmp_path / "book.csv")}
        _, found = check_study(study_from(STUDY | {"data": data} | keys, "study", None))
        return {notice.kind: notice for notice in found}

    return notices


def fire_with(column, amounts, panel=PANEL):
    is_changed = (panel.line == "Fire") & panel.period.isin(amounts)
    return panel.assign(**{column: panel[column].mask(is_changed, panel.period.map(amounts))})


def fitted(premiums, losses, *events):
    return fit_calibrated([History("", "Fire", Period(2012), premiums, losses, list(events))], 1)


def test_a_premium_that_is_left_out_does_not_size_its_neighbours():
    fault = Event("fault", [Period(2022)])
    sound = fitted([1000.0] * 12, LOSSES, fault).lines[0]
    faulty = fitted([1000.0] * 10 + [1e9, 1000.0], LOSSES, fault).lines[0]
    assert (faulty.usual_premium, faulty.usual_growth) == (1000, 0)
    assert faulty.mixture == sound.mixture


def test_a_merger_in_the_last_period_keeps_its_premium():
    merged = fitted([1000.0] * 11 + [3000.0], LOSSES, Event("merger", [Period(2023)]))
    assert merged.lines[0].usual_premium == 3000


def test_an_event_in_a_lines_only_period_recurs_at_the_ratio_that_it_had():
    mixture = fitted([1000.0], [5000.0], Event("storm", [Period(2012)], 50)).lines[0].mixture
    assert np.mean(mixture.forecasts) + mixture.large_losses[0].excess == approx(5)


def test_losses_in_a_pause_are_warned_of_and_marking_them_mends_the_capital():
    premiums, pause = [1000.0] * 4 + [0.0] * 4 + [1000.0] * 4, Period(2016).through(Period(2019))
    losses = [*LOSSES[:4], *[50.0] * 4, *LOSSES[8:]]
    notice = fitted(premiums, losses).notices[0]
    assert notice.kind == "losses_without_business"
    assert notice.arguments["periods"] == list(map(str, pause))
    marked = fitted(premiums, losses, Event("run-off", pause))
    quiet = fitted(premiums, [*LOSSES[:4], *[0.0] * 4, *LOSSES[8:]])
    assert not marked.notices + quiet.notices
    assert marked.lines[0].margin().quantiles(0.995) == approx(
        quiet.lines[0].margin().quantiles(0.995), rel=0.02
    )


def test_an_event_that_recurs_fits_into_a_year(check):
    with pytest.raises(scrflow.ScrflowError, match=r"2015 to 2016.*Split it"):
        check(events={"storms": {"periods": [2015, 2016], "return_period": 20}})
    winter = {"periods": ["2015Q4", "2016Q3"], "return_period": 20}
    assert "event_recurs" in check(synthetic_panel(periods=24), events={"winter": winter})


def test_an_event_in_a_finer_period_is_shown_the_datas(check):
    with pytest.raises(scrflow.ScrflowError, match="the data's are 2012 to 2023"):
        check(events={"storm": {"periods": "2020Q3"}})


def test_a_mark_without_effect_is_not_said_to_have_one(check):
    events = {"storm": {"periods": 2023, "return_period": 50}}
    held_out, unused = check(events=events, refit=False), check(events=events, methods="sarima")
    assert "fitted on 2012 to 2022" in held_out["event_not_seen"].text
    assert "events_unused" in unused and "event_recurs" not in held_out | unused


def test_check_refuses_a_line_that_is_all_held_out(check):
    with pytest.raises(scrflow.ScrflowError, match="'Fire' starts after 2022"):
        check(PANEL.query("line != 'Fire' or period == '2023'"), refit=False)


def test_an_outlier_that_is_marked_is_no_longer_said_to_be_kept(check):
    panel = fire_with("incurred_losses", {"2015": 5000, "2020": 6000})

    def marking(*periods):
        return check(panel, events={"storm": {"periods": list(periods), "lines": "Fire"}})

    assert marking(2013)["outlier"].text.endswith("It is kept.")
    partly, wholly = marking(2015), marking(2015, 2020)
    assert "marked as 'storm'" in partly["finding_beside_events"].text
    assert wholly["outlier_marked"].severity == "note" and "outlier" not in partly | wholly
    # Stored notices pass through it again when the results are opened.
    for notices in (list(partly.values()), list(wholly.values())):
        assert with_marked_findings(notices) == notices


def test_the_first_screen_says_what_becomes_of_schedule_ps_faulty_cell():
    keys = {"data": {"source": "schedule_p"}, "lines": ["wkcomp"], "other_lines": "drop"}
    results = scrflow.run_study(STUDY | keys | {"events": {"fault": {"periods": 2001}}})
    assert "'fault' (wkcomp; 2001) is left out" in results._document.opening[1].text
    warned = " ".join(notice.text for notice in results.notices if notice.severity == "warning")
    assert "leaves it out for US market" in warned
    assert "It is kept" not in warned and "can leave" not in warned


def test_the_ranking_of_entities_shows_the_capital_without_marks():
    short = PANEL.query("line == 'Fire' and period >= '2020'")
    panel = pd.concat([short, short.assign(entity="Beta")])
    events = {"storm": {"periods": 2021, "entities": "Beta", "return_period": 50}}
    ranking, _, text = scrflow.run_study(STUDY | {"events": events}, panel=panel)._document.opening
    shown = {row[0]: row[ranking.header.index("No event marked")] for row in ranking.rows}
    assert shown["Beta"][0].isdigit() and not shown["Acme"][:1].isdigit()
    assert text.text == "The marked event 'storm' (Fire; 2021) recurs once in 50 years."


def test_a_short_historys_only_whole_year_is_not_taken_for_an_event():
    panel = synthetic_panel(["Fire"], 14, "M")
    panel["incurred_losses"] = panel.earned_premium * np.random.default_rng(1).normal(0.7, 0.02, 14)
    results = scrflow.run_study(STUDY, panel=panel)
    (notice,) = [each for each in results.notices if each.kind == "one_year_decides"]
    assert notice.arguments["change"] > 0 and "`events`" not in notice.text


@pytest.mark.parametrize(
    ("premium", "keys", "is_warned"),
    [
        (4, {}, True),
        (4, {"lines": {"Fire": {"volume": 1000}}}, False),
        (800, {}, False),
        (4, {"lines": {"Motor": {"volume": 1e6}}, "other_lines": "keep"}, False),
        (100_000, {"events": {"fault": {"periods": 2023}}}, True),
    ],
)
def test_a_volume_that_rests_on_an_odd_premium_is_warned_of(check, premium, keys, is_warned):
    notices = check(fire_with("earned_premium", {"2023": premium}), growth="trend", **keys)
    assert ("volume_from_odd_period" in notices) == is_warned


def test_a_season_that_is_always_thin_is_not_odd(check):
    panel = synthetic_panel(periods=24)
    winters = {period: 10 for period in panel.period if period.endswith("Q1")}
    assert "volume_from_odd_period" not in check(fire_with("earned_premium", winters, panel))


def test_a_line_dropped_for_its_last_premium_comes_with_a_mend_that_works(check):
    panel = fire_with("earned_premium", {"2023": -30})
    assert "state its `volume`" in check(panel)["dormant_lines"].text
    kept = check(panel, lines={"Fire": {"volume": 1000}}, other_lines="keep")
    assert not {"dormant_lines", "lines_dropped"} & set(kept)


@pytest.mark.parametrize("volumes", [5, [1, 2], "ab", {"a": True}])
def test_volumes_that_are_no_premiums_by_line_are_refused(volumes):
    ratios = synthetic_ratios(["a"], 12)
    with pytest.raises(scrflow.ScrflowError, match="`volumes`"):
        scrflow.forecast_loss_ratios(ratios, method="calibrated", premiums=ratios, volumes=volumes)
