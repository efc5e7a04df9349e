"""The move since an earlier result: one change at a time lands in one step."""

import json
import math
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import scrflow
from scrflow.cli.diff import differences
from scrflow.core.yaml_files import merged
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.report.columns import tables_of
from scrflow.report.language import speaking
from scrflow.report.money import Money
from scrflow.studies.common.move_blocks import move_drawing, move_sentence, move_table
from small_company import COMPANY
from support import QUICK, synthetic_panel
from triangle_books import triangle_rows


@pytest.fixture(autouse=True)
def without_ranges(here, monkeypatch):
    """They are most of a small study's time, and no part of its headline."""
    monkeypatch.setattr("scrflow.studies.premium_risk.steps.assess_robustness", lambda *_: None)


def keep(results, folder="earlier"):
    """What `write` leaves, without the report and figures that would take most of the time."""
    shutil.rmtree(folder, ignore_errors=True)
    Path(folder).mkdir()
    for name, text in results._csv.items():
        Path(folder, f"{name}.csv").write_text(text, encoding="utf-8")
    Path(folder, "provenance.json").write_text(json.dumps(results._provenance))
    if "model.json" in results._documents:
        Path(folder, "model.json").write_text(json.dumps(results._documents["model.json"]))
    return results


def run(study, files=None, **changes):
    for name, content in (files or {}).items():
        text = content if isinstance(content, str) else content.to_csv(index=False)
        Path(name).write_text(text, encoding="utf-8")
    return scrflow.run_study(merged(study | QUICK, changes))


def moved(study, files=None, **changes):
    """The steps that are not exactly zero, of a study's one entity."""
    results = run(study, files, earlier="earlier", **changes)
    rows = results.move.set_index("step")
    assert rows["value"]["earlier"] + rows["change"].sum() == approx(rows["value"]["current"])
    assert rows["value"].iloc[-2] == approx(rows["value"]["current"], rel=1e-12)
    return {step: change for step, change in rows["change"].dropna().items() if change}


def edit(file, change):
    change(content := json.loads(Path(file).read_text()))
    Path(file).write_text(json.dumps(content))


def times(rows, where, factor, *columns):
    scale = np.where(rows.eval(where), factor, 1)
    return rows.assign(**{column: rows[column] * scale for column in columns})


def headline(results, **where):
    capital = results.capital.query("scenario == 'base' and measure in ('var', 'scr')")
    for column, value in where.items():
        capital = capital[capital[column] == value]
    return capital["value"].item()


PREMIUM = {"model": "premium_risk", "methods": ["calibrated"], "unit": "thousand EUR"}
PREMIUM |= {"data": {"source": "table", "path": "panel.csv"}, "other_lines": "keep"}
GROWING = synthetic_panel(("Fire", "Liability", "Motor"), periods=14, freq="Y")
# With a level premium, another year brings no other volume.
LEVEL = GROWING.assign(
    incurred_losses=(1000 * GROWING["incurred_losses"] / GROWING["earned_premium"]).round(2),
    earned_premium=1000.0,
)
THEN = "period < '2025' and line != 'Liability'"
PANEL = LEVEL.query(THEN)
DEFLATED = {"data": {"deflate": {"path": "prices.csv"}}}
AMOUNTS = ("earned_premium", "incurred_losses")


@cache
def first_run():
    return run(PREMIUM, {"panel.csv": PANEL})


def keep_first_run():
    PANEL.to_csv("panel.csv", index=False)
    keep(first_run())


@pytest.mark.parametrize(
    ("panel", "changes", "step"),
    [
        (PANEL, {"title": "Another title", "shock": 0.2}, None),
        (PANEL, {"growth": {"fire": 0.1}}, "volume"),
        (PANEL, {"lines": {"Fire": {"volume": 1500}}}, "volume"),
        (LEVEL.query("period < '2025'"), {}, "volume"),
        (PANEL, {"lines": ["Fire"], "other_lines": "drop"}, "volume"),
        (LEVEL.query("line != 'Liability'"), {}, "new_data"),
        (PANEL.query("period > '2013'"), {}, "new_data"),
        (PANEL, {"data": {"end": 2023}}, "new_data"),
        (times(PANEL, "period == '2015'", 1.3, "incurred_losses"), {}, "restatements"),
        (times(PANEL, "period == '2024'", 1.2, "earned_premium"), {}, "restatements"),
        (PANEL, {"seed": 2}, "settings"),
        (PANEL, {"draws": 4096}, "settings"),
        (PANEL, {"events": {"storm": {"periods": 2015}}}, "settings"),
        (PANEL, {"lines": {"Fire": {"segment": "assistance"}}}, "settings"),
        (PANEL, DEFLATED, "settings"),
        (LEVEL, DEFLATED, "volume+new_data+restatements+settings"),
    ],
)
def test_one_change_of_premium_risk_is_one_step(panel, changes, step):
    keep_first_run()
    prices = "period,index\n" + "".join(f"{2012 + n},{100 + n * n}\n" for n in range(14))
    steps = moved(PREMIUM, {"panel.csv": panel, "prices.csv": prices}, **changes)
    assert list(steps) == ([step] if step else [])


def test_each_step_is_the_study_that_has_just_that_change_more():
    def alone(panel, **changes):
        return headline(run(PREMIUM, {"panel.csv": panel}, **changes), **which)

    which = {"method": "calibrated", "basis": "unexpected"}
    old, longer = GROWING.query(THEN), GROWING.query("line != 'Liability'")
    restated = times(longer, "period == '2016'", 1.4, "incurred_losses")
    last = longer.query("period == '2025'")
    stated = {row.line: {"volume": 1.1 * row.earned_premium} for row in last.itertuples()}
    expected = [headline(keep(run(PREMIUM, {"panel.csv": old})), **which)]
    expected += [alone(old, lines=stated), alone(longer, growth=0.1), alone(restated, growth=0.1)]
    today = run(PREMIUM, growth=0.1, seed=5, earlier="earlier")
    move, expected = today.move, [*expected, *[headline(today, **which)] * 2]
    assert list(move["step"]) == "earlier volume new_data restatements settings current".split()
    assert list(move["value"]) == approx(expected, rel=1e-9)
    assert move["mc_error"].gt(0).all() and move["change"][1:-1].ne(0).all()


def test_a_line_that_began_since_comes_with_the_new_data():
    keep(run(PREMIUM, {"panel.csv": LEVEL.query(f"{THEN} and period < '2021'")}))
    panel = LEVEL.query("line != 'Liability' or period > '2020'")
    assert list(moved(PREMIUM, {"panel.csv": panel})) == ["new_data"]


def test_a_stated_volume_restates_no_table_of_ratios():
    ratios = PANEL.assign(loss_ratio=PANEL["incurred_losses"] / 1000).drop(columns=list(AMOUNTS))
    study = PREMIUM | {"lines": {"Fire": {"volume": 100}, "Motor": {"volume": 300}}}
    keep(run(study, {"panel.csv": ratios}))
    assert list(moved(study, lines={"Fire": {"volume": 150}})) == ["volume"]


def test_a_setting_that_changes_the_amounts_is_no_restatement():
    files = {"panel.csv": synthetic_panel(periods=40)}
    keep(run(PREMIUM, files))
    assert list(moved(PREMIUM, data={"sum_to_years": True})) == ["settings"]


def test_the_first_method_leads_and_one_that_is_gone_is_no_setting():
    study = PREMIUM | {"methods": ["sarima"], "lines": {"Fire": {"sarima": [1, 0, 0]}}}
    study |= {"other_lines": "drop"}
    earlier = keep(run(study, {"panel.csv": PANEL}))
    capital = headline(earlier, method="sarima", basis="unexpected")
    assert moved(study, growth=0.1) == {"volume": approx(0.1 * capital)}
    assert list(moved(study, methods=["sarima", "calibrated"])) == ["settings"]
    for file in Path("earlier/capital.csv"), Path("earlier/provenance.json"):
        file.write_text(
            file.read_text().replace('"sarima"]', '"gone"]').replace("sarima,", "gone,")
        )
    assert list(moved(study, methods=["calibrated"])) == ["other"]


def test_what_another_release_computed_otherwise_stands_apart():
    keep_first_run()
    volume = moved(PREMIUM, growth=0.1)["volume"]
    capital = pd.read_csv("earlier/capital.csv")
    capital.assign(value=capital["value"] - 7).to_csv("earlier/capital.csv", index=False)
    edit("earlier/provenance.json", lambda content: content["settings"].pop("growth"))
    assert moved(PREMIUM, growth=0.1) == approx({"volume": volume, "other": 7})


def test_entities_come_and_go():
    def market(*entities):
        return {"panel.csv": pd.concat(PANEL.assign(entity=entity) for entity in entities)}

    keep(run(PREMIUM, market("Gone", "Stays")))
    move = run(PREMIUM, market("New", "Stays"), earlier="earlier").move.set_index("entity")
    assert list(move.loc["New", "step"]) == ["earlier", "entity_added", "current"]
    assert list(move.loc["Gone", "step"]) == ["earlier", "entity_removed", "current"]
    assert move.loc["New", "value"].iloc[0] == move.loc["Gone", "value"].iloc[-1] == 0
    assert not move.loc["Stays", "change"].dropna().any()


def test_a_change_of_scale_is_converted():
    keep(run(PREMIUM, {"panel.csv": PANEL}, lines={"Fire": {"volume": 1200}}))
    volume = moved(PREMIUM, lines={"Fire": {"volume": 1500}})["volume"]
    files = {"panel.csv": times(PANEL, "line == line", 1e-3, *AMOUNTS)}
    millions = PREMIUM | {"unit": "million EUR"}
    assert moved(millions, files, lines={"Fire": {"volume": 1.2}}) == {}
    assert moved(millions, lines={"Fire": {"volume": 1.5}}) == {"volume": approx(volume / 1000)}
    unstated = run(PREMIUM, unit=None, earlier="earlier")
    assert "move_unit_assumed" in {notice.kind for notice in unstated.notices}


def test_what_cannot_be_compared_is_refused():
    keep_first_run()
    shutil.copytree("earlier", "results/study")
    for study, changes, message in [
        (PREMIUM, {"earlier": "results/study/"}, "cp -r results/study earlier/"),
        (PREMIUM, {"earlier": "nowhere"}, "`earlier`: nowhere holds no finished study"),
        (PREMIUM, {"earlier": "earlier", "unit": "USD"}, "in thousand EUR, and this one in USD"),
        (COMPANY, {"earlier": "earlier"}, "a premium_risk study, and this one is dfa"),
    ]:
        with pytest.raises(scrflow.ScrflowError, match=message):
            run(study, **changes)
    with pytest.raises(scrflow.ScrflowError, match="is the study's `earlier`"):
        run(PREMIUM, earlier="earlier").write("earlier")
    pd.read_csv("earlier/panel.csv").to_csv("earlier/panel.csv", sep=";")
    with pytest.raises(scrflow.ScrflowError, match="earlier has a damaged file"):
        run(PREMIUM, earlier="earlier")
    Path("earlier/record.json").write_text('{"built_from": {}, "files": {"panel.csv": "0"}}')
    with pytest.raises(scrflow.ScrflowError, match=r"see panel\.csv\. A run was cut short"):
        run(PREMIUM, earlier="earlier")


UNDERWRITING = {"model": "underwriting_risk", "methods": ["merz_wuthrich"], "triangles": "t.csv"}
UNDERWRITING |= {"other_lines": "keep", "unit": "EUR"}
FIRE = triangle_rows("Fire")
CURVES = {f"{rate}.csv": f"maturity,rate\n1,0.0{rate}\n20,0.0{rate}\n" for rate in (2, 4)}


@pytest.mark.parametrize(
    ("cells", "changes", "steps"),
    [
        (FIRE, {"growth": 0.1}, ["volume"]),
        (pd.concat([FIRE, triangle_rows("Motor", seed=1)]), {}, ["volume"]),
        (FIRE.query("origin + development < 2025"), {}, ["volume", "new_data"]),
        (times(FIRE, "origin == 2023", 1.1, "incurred"), {}, ["restatements"]),
        (FIRE, {"yield_curve": "4.csv"}, ["restatements"]),
        (FIRE, {"yield_curve": None}, ["settings"]),
        (FIRE, {"methods": ["bootstrap"]}, ["settings"]),
        (FIRE, {"seed": 2}, ["settings"]),
    ],
)
def test_one_change_of_underwriting_risk(cells, changes, steps):
    study = UNDERWRITING | {"yield_curve": "2.csv"}
    keep(run(study, {"t.csv": FIRE} | CURVES))
    assert list(moved(study, {"t.csv": cells}, **changes)) == steps


def test_a_larger_reserve_is_volume():
    cells = FIRE.drop(columns="earned_premium")
    old = keep(run(UNDERWRITING, {"t.csv": cells.query("origin + development < 2025")}))
    growth = run(UNDERWRITING, {"t.csv": cells}).reserves["reserve"] / old.reserves["reserve"] - 1
    capital = headline(old, method="merz_wuthrich", risk="total")
    assert moved(UNDERWRITING)["volume"] == approx(growth.item() * capital)


def test_underwriting_risk_with_a_panel_under_another_name():
    study = UNDERWRITING | {"data": PREMIUM["data"]}
    keep(run(study, {"t.csv": FIRE, "panel.csv": PANEL}))
    restated = times(PANEL, "period == '2015'", 1.3, "incurred_losses")
    assert list(moved(study, {"panel.csv": restated})) == ["restatements"]


FORMULA = {"model": "standard_formula", "unit": "EUR", "valuation_date": "2024-12-31"}
FORMULA |= {"data": {"path": "v.csv"}, "calibration": ["2020"]}
FORMULA |= {"company": {"charges": {"market": 40}}}
VOLUMES = "segment,region,premium_volume,reserve_volume\n"
VOLUMES += "fire,Northern Europe,{},50\nfire,Southern Europe,30,10\nfire,Western Europe,20,0\n"
MARKET = {"company": {"charges": {"market": 60}}}


@pytest.mark.parametrize(
    ("premium", "changes", "steps"),
    [
        (100, {"company": {"own_funds": 500}}, []),
        (150, {}, ["volume"]),
        (100, MARKET, ["restatements"]),
        (100, MARKET | {"valuation_date": "2025-12-31"}, ["new_data"]),
        (100, MARKET | {"valuation_date": None}, ["new_data+restatements"]),
        (100, {"non_proportional_factor": False}, ["settings"]),
        (100, {"calibration": [{"premium_sigma": {"fire": 0.2}}]}, ["settings"]),
        (
            100,
            MARKET | {"calibration": [{"premium_sigma": {"fire": 0.2}}]},
            ["restatements+settings"],
        ),
    ],
)
def test_one_change_of_the_standard_formula(premium, changes, steps):
    keep(run(FORMULA, {"v.csv": VOLUMES.format(100)}))
    assert list(moved(FORMULA, {"v.csv": VOLUMES.format(premium)}, **changes)) == steps


def test_the_formulas_steps_are_those_of_whole_studies():
    def alone(**changes):
        return headline(run(FORMULA, **changes), method="standard_formula")

    # An earlier calibration's file may since have changed.
    own = {"own.yaml": "premium_sigma: {fire: 0.2}", "v.csv": VOLUMES.format(100)}
    keep(run(FORMULA, own, calibration="own.yaml"))
    Path("v.csv").write_text(VOLUMES.format(150))
    expected = [alone(calibration="own.yaml"), alone(calibration="own.yaml", **MARKET)]
    Path("own.yaml").rename("kept.yaml")
    move = run(FORMULA, calibration=["2020", "kept.yaml"], earlier="earlier", **MARKET).move
    values = move.set_index("step")["value"][["volume", "restatements", "settings"]]
    assert list(values) == approx([*expected, alone(**MARKET)], rel=1e-12)


ACCOUNTS = LEVEL.query("line != 'Liability'").assign(outstanding_claims=400.0, expenses=100.0)
RATIO = PREMIUM | {"model": "combined_ratio", "margin": "normal", "copula": "gaussian"}
NET = PREMIUM | {"model": "net_result", "degrees_of_freedom": []}


@pytest.mark.parametrize(("study", "step"), [(RATIO, "new_data"), (NET, "volume+new_data")])
def test_the_small_models_of_a_panel(study, step):
    study = {key: value for key, value in study.items() if key != "methods"}
    old = ACCOUNTS.query(THEN)
    keep(run(study, {"panel.csv": old}))
    assert list(moved(study, seed=2)) == ["settings"]
    assert list(moved(study, {"panel.csv": ACCOUNTS})) == [step]
    assert list(moved(study, {"panel.csv": old.query("line == 'Fire'")})) == ["volume"]
    restated = times(old, "period == '2015'", 1.3, "incurred_losses")
    assert list(moved(study, {"panel.csv": restated})) == ["restatements"]


def test_an_edited_calibration_file_is_a_setting():
    def matrix(correlation):
        rows = np.where(np.eye(len(names)), 1, correlation).tolist()
        return json.dumps({"non_life_correlation": {"names": names, "rows": rows}})

    names = list(load_calibration("2020").figures.non_life_correlation.names)
    study = {key: value for key, value in NET.items() if key != "methods"}
    study |= {"calibration": "own.yaml"}
    keep(run(study, {"panel.csv": ACCOUNTS, "own.yaml": matrix(0.25)}))
    assert list(moved(study, {"own.yaml": matrix(0.5)})) == ["settings"]


def test_given_ratios_scale_with_their_volume():
    def given(**line):
        return {"parameters": {"Acme": {"lines": {"Fire": line}}}}

    line = {"family": "normal", "parameters": [0.9, 0.1], "premium": 100, "reserve": 0}
    study = {"model": "combined_ratio"} | given(**line)
    keep(run(study))
    steps = moved(study, **given(premium=200, parameters=[0.95, 0.1]))
    assert steps == {"volume": approx(100 * (2.5758 * 0.1 - 0.1), rel=0.1), "settings": approx(10)}


def test_the_pure_premium():
    stream = np.random.default_rng(1)
    claims = pd.DataFrame({"claim_size": stream.lognormal(7, 0.5, 80).round(2)})
    claims["delay_days"] = (claims["claim_size"] * stream.lognormal(-3, 0.5, 80)).round()
    study = {"model": "pure_premium", "data": {"path": "c.csv"}, "frequency": 0.1}
    study |= {"discount_rate": 0.05, "samples": 100, "sample_size": 10}
    premium = keep(run(study, {"c.csv": claims})).premium["pure_premium"].item()
    assert moved(study, frequency=0.15) == {"settings": approx(0.5 * premium)}
    doubled = {"c.csv": claims.assign(claim_size=2 * claims["claim_size"])}
    steps = moved(study, doubled, frequency=0.15)
    assert steps == approx({"new_data+restatements": premium, "settings": premium})
    assert list(moved(study, size_margin="gamma")) == ["new_data+restatements+settings"]


SHEET = {"balance_sheet": {"equities": 30, "own_funds": 70}}


@pytest.mark.parametrize(
    ("changes", "steps"),
    [
        ({"lines": {"Fire": {"growth": 0.2}}}, ["volume"]),
        (SHEET, ["restatements"]),
        (SHEET | {"first_year": 2022}, ["new_data"]),
        ({"tax_rate": 0.1, "lines": {"Fire": {"frequency_cv": 0.3}}}, ["settings"]),
    ],
)
def test_one_change_of_a_dfa(changes, steps):
    study = COMPANY | {"years": 1, "grid": {"cover": {"half": {"quota_share": 0.5}}}}
    keep(run(study))
    assert list(moved(study, **changes)) == steps


def test_diff_leads_with_the_same_steps_and_results_keep_them():
    keep(run(FORMULA, {"v.csv": VOLUMES.format(100)}))
    results = run(FORMULA, {"v.csv": VOLUMES.format(150)}, earlier="earlier", **MARKET)
    results.write("now")
    assert "earlier/segments.csv" in json.loads(Path("now/provenance.json").read_text())["inputs"]
    lines = list(differences(Path("earlier"), Path("now"), False))
    assert lines[0] == "Move of Company, in EUR:" and lines[7] == "Capital:"
    shown = [float(line.split()[-1]) for line in lines[1:7]]
    assert shown == approx(list(results.move["value"]), abs=0.05)
    shutil.rmtree("earlier")
    pd.testing.assert_frame_equal(scrflow.load_results("now").move, results.move)


def rows_of(*changes, steps=("volume", "new_data+restatements", "settings")):
    values = 2e6 + np.cumsum([0, *changes, 0])
    columns = {"step": ["earlier", *steps, "current"], "change": [math.nan, *changes, math.nan]}
    return pd.DataFrame(columns | {"entity": "Acme", "value": values, "mc_error": 3000.0})


def test_the_blocks_of_a_report():
    money, rows = Money.fitting(2e6, "thousand EUR"), rows_of(1e5, -3e5, 1e3)
    assert move_sentence(rows, money) == (
        "Since the earlier result, the figure went from 2,000 million EUR to 1,801 million EUR, "
        "and the main causes are new data together with restated data (−300) and the volume of "
        "business (+100)."
    )
    assert move_sentence(rows_of(0, 0, 5e4), money).endswith("cause is changed settings (+50).")
    assert move_sentence(rows_of(0, 0, 0), money).endswith("unchanged at 2,000 million EUR.")
    assert move_table(rows, money).rows[2] == ["New data + Restatements", "−300", "1,800 ± 3"]
    with speaking("tr"):
        assert move_table(rows, money).rows[2][2] == "1.800 ± 3"
    (axes,) = move_drawing("Acme", rows, money).draw().axes
    spans = [(bar.get_y(), bar.get_height()) for bar in axes.patches]
    assert spans == [(0, 2000), (2000, 100), (2100, -300), (1800, 1), (0, 1801)]


def test_the_board_paper_of_a_market_shows_the_summed_move():
    study = {"model": "premium_risk", "methods": "calibrated"} | QUICK
    panel = pd.concat([synthetic_panel(["Fire"], 10, "Y", entity=name) for name in "AB"])
    earlier = keep(scrflow.run_study(study, panel=panel.query("entity == 'A'")))
    results = scrflow.run_study(study | {"earlier": "earlier", "growth": 0.2}, panel=panel)
    assert set(results.move) == set(tables_of("premium_risk")["move"].meanings)
    first, volume, *_, added, last = results.figures["move"].axes[0].patches
    capital = results.capital.query("scenario == 'base' and basis == 'unexpected'")
    a, b = capital.query("measure == 'var'")["value"]
    before = headline(earlier, basis="unexpected")
    heights = [bar.get_height() for bar in (first, volume, added, last)]
    assert heights == approx([before, a - before, b, a + b])
    results.write("now")
    paper = Path("now/report.html").read_text().split('class="evidence"')[0]
    assert "the move since the earlier result" in paper
