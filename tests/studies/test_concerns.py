"""Warnings are grouped, and ranked by their effect on the headline."""

import ast
import re

import pytest

import scrflow
from scrflow.core.notices import ENTITY_LEFT_OUT, Notice, note, warning
from scrflow.studies.common.concern_topics import TOPIC_OF_KIND, TOPICS
from scrflow.studies.common.concerns import LONGEST_TEXT, ranked, ranked_concerns
from support import CHECKOUT, panel_of, synthetic_panel

SHARES = {("A", "Fire"): 0.9, ("A", "Glass"): 0.01, ("A", "Motor"): 0.09}
# Notes that their callers turn into warnings where something looks amiss.
RAISED_NOTES = {"unused_columns", "share_unit", "columns_not_periods", "late_start"}


def outlier(line, ratio, entity="A"):
    about = {"entity": entity, "line": line, "ratio": ratio, "median": 0.6, "worst": "2020Q1"}
    return warning("outlier", "{line}: {ratio:.0%} (data.csv, row 7).", **about)


def failed(method):
    about = {"entity": "A", "method": method, "breaches": 4, "observations": 32}
    return warning("backtest_failed", "{method} failed.", **about)


def decisive(change):
    about = {"entity": "A", "method": "calibrated", "year": "2020", "change": change}
    return warning("one_year_decides", "{year} decides.", **about)


def kinds(notices, method="calibrated", shares=SHARES):
    return [notice.kind for notice in ranked(notices, method, shares)]


def test_every_kind_of_warning_has_one_rank():
    raised = {ENTITY_LEFT_OUT} | RAISED_NOTES
    for file in (CHECKOUT / "workflow/scrflow").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            is_warning = getattr(getattr(node, "func", None), "id", None) == "warning"
            if is_warning and isinstance(node.args[0], ast.Constant):
                raised.add(node.args[0].value)
    assert raised == set(TOPIC_OF_KIND), "Bring studies/common/concern_topics.py up to date."
    assert sum(len(topic.kinds.split()) for topic in TOPICS) == len(TOPIC_OF_KIND)


def test_a_failed_back_test_comes_before_all_but_an_entity_left_out():
    left_out = warning(ENTITY_LEFT_OUT, "{entity} is left out.", entity="B")
    notices = [note("deflated", "Deflated."), outlier("Fire", 9.0), decisive(-0.6)]
    notices += [failed("calibrated"), left_out]
    order = [ENTITY_LEFT_OUT, "backtest_failed", "outlier", "one_year_decides", "deflated"]
    assert kinds(notices) == order
    first, second, *_ = ranked_concerns(notices, "calibrated", SHARES)
    assert first.text.endswith("It concerns B.") and "4 of 32" in second.text


def test_other_methods_come_last_and_do_not_bear_on_the_headline():
    overfitted = warning("networks_overfitted", "Overfitted.", entity="A", lines=["Fire"])
    notices = [failed("hybrid"), overfitted, outlier("Glass", 0.8), failed("sarima")]
    concerns = ranked_concerns(notices, "calibrated", SHARES)
    assert [concern.bears_on_headline for concern in concerns] == [True, False, False]
    assert concerns[1].text.startswith("Hybrid; SARIMA: The model fails")
    assert kinds(notices, "hybrid")[:3] == ["backtest_failed", "networks_overfitted", "outlier"]


@pytest.mark.parametrize(
    ("method", "bears"), [("merz_wuthrich", True), ("bootstrap", True), ("sarima", False)]
)
def test_calibrated_premium_risk_bears_on_any_method_of_reserve_risk(method, bears):
    notice = warning("losses_without_business", "Too high.", entity="A", method="calibrated")
    assert ranked_concerns([notice], method, {})[0].bears_on_headline == bears


def test_another_calibration_does_not_bear_on_the_headline():
    notices = [note("calibration", "{name}", name=name) for name in ("2020", "2027")]
    notices.append(warning("motor_amounts_unverified", "Unverified.", calibration="2027"))
    assert not ranked_concerns(notices, "2020", {})[0].bears_on_headline
    assert ranked_concerns(notices, "2027", {})[0].bears_on_headline


@pytest.mark.parametrize(
    ("line", "change", "first"),
    [
        ("Fire", 0.15, "outlier"),
        ("Glass", 0.15, "one_year_decides"),
        ("Fire", -0.5, "one_year_decides"),
    ],
)
def test_doubts_rank_by_their_size_and_their_lines_capital(line, change, first):
    notices = [outlier(line, 1.6), decisive(change)]
    assert kinds(notices)[0] == kinds(notices[::-1])[0] == first


def test_a_group_is_summed_up_by_its_count_its_lines_and_its_worst_case():
    notices = [outlier("Glass", 3.0), outlier("Fire", 1.5), outlier("Motor", 0.9)]
    (concern,) = ranked_concerns(notices, "calibrated", SHARES)
    assert "3 lines (Fire, Motor, Glass), most of all Fire: 150% in 2020Q1" in concern.text
    assert "row 7" not in concern.text and concern.details[0] == "Fire: 150% (data.csv, row 7)."
    assert len(concern.details) == 3


def test_lines_that_one_notice_lists_count_each(here):
    frame = synthetic_panel(list("VWXYZ"), periods=16)
    frame.loc[frame.period == "2014Q1", "incurred_losses"] *= 10
    frame.loc[(frame.period == "2014Q1") & (frame.line == "X"), "incurred_losses"] *= 10
    frame.round(2).to_csv("data.csv", index=False)
    (concern,) = ranked_concerns(panel_of("data.csv").notices, "calibrated", {})
    assert re.search(r"5 lines \(X, .* and 1 more\), most of all X: ", concern.text)


def test_many_long_names_stay_short():
    notices = [outlier("Fire", 1 + n / 10, f"{'Seguros ' * 7}{n}") for n in range(30)]
    (concern,) = ranked_concerns(notices, "calibrated", {})
    assert "30 entities" in concern.text and "29, Fire: 390%" in concern.text
    assert len(concern.text) <= LONGEST_TEXT


def test_unknown_and_unclassified_warnings_stand_among_the_doubts():
    old = [Notice("warning", "Read {this}."), Notice("warning", "And that " * 50)]
    new = [warning("of_a_plugin", "Number {n}.", n=n) for n in range(3)]
    notices = [warning("few_draws", "Few."), *old, *new, failed("calibrated")]
    texts = [concern.text for concern in ranked_concerns(notices, "calibrated", {})]
    assert texts[1] == "Read {this}." and len(texts[2]) <= LONGEST_TEXT
    assert texts[3] == "Number 0. More of this kind: 2." and len(texts) == 5


def test_a_partial_capital_names_all_that_it_lacks():
    line = {"premium": 100, "loss_ratio": 0.6, "expense_ratio": 0.2, "reserve": 0}
    line |= {"loss_ratio_deviation": 0.1, "pattern": [1.0], "reserve_cv": 0.1}
    sheet = {"cash": 100, "equities": 100, "own_funds": 200}
    study = {"model": "dfa", "balance_sheet": sheet, "lines": {"Fire": line}, "draws": 1000}
    study |= {"first_year": 2026, "tax_rate": 0.25}
    first = ranked_concerns(scrflow.run_study(study).notices, "dfa", {})[0]
    assert "no figure for catastrophe risk, concentration risk." in first.text
