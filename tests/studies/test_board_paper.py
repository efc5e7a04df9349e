"""The first part of a report, for one insurer and for several, in each language."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text
from pytest import approx

import scrflow
from browser import in_browser
from scrflow.studies.net_result.paper import board_paper as net_result_paper
from scrflow.studies.project import load_study
from scrflow.studies.registry import report_settings
from support import CHECKOUT, QUICK, synthetic_panel

STUDY = {"model": "premium_risk", "methods": "calibrated", "unit": "thousand EUR"} | QUICK
NAMES = ["</script><b>Acme</b>", "Loss ratio", "{count} 1,234.5%"]
# No Turkish or Spanish word, and no key, is one of these.
ENGLISH = re.compile(r"\b(the|of|and|is|are|with|for|from|not|than|which|its|each|year)\b")


def page_of(results, folder):
    results.write(folder)
    return (folder / "report.html").read_text()


def visible(markup):
    markup = re.sub(r"<(style|script)>.*?</\1>", "", markup, flags=re.DOTALL)
    return html.unescape(re.sub("<[^>]*>", " ", markup))


def paper_of(page):
    return visible(page[: page.index('<section class="evidence"')])


@pytest.fixture(scope="module")
def alone():
    return scrflow.run_study(STUDY | {"draws": 8192}, panel=synthetic_panel(periods=20, freq="Y"))


@pytest.fixture(scope="module")
def market():
    panels = [
        synthetic_panel(["Motor"], 9, "Y", seed, name).assign(
            earned_premium=lambda panel, size=size: size * panel.earned_premium,
            incurred_losses=lambda panel, size=size: size * panel.incurred_losses,
        )
        for seed, (name, size) in enumerate(zip(NAMES, [10, 1, 100], strict=True))
    ]
    return scrflow.run_study(STUDY | {"language": "es"}, panel=pd.concat(panels))


def test_the_paper_has_the_figure_its_range_its_scope_and_one_picture(alone, tmp_path):
    page = page_of(alone, tmp_path)
    row = alone.capital.query("scenario == 'base' and basis == 'unexpected' and measure == 'var'")
    text = paper_of(page).replace(",", "")
    found = re.search(
        r"Acme needs ([\d.]+) (million )?EUR.*Range: ([\d.]+) to ([\d.]+)", text, re.DOTALL
    )
    scale = 1000 if found[2] else 0.001
    shown = [scale * float(found[group]) for group in (1, 3, 4)]
    assert shown == approx(row[["value", "low", "high"]].to_numpy()[0], rel=0.05)
    assert "It is not an SCR" in text and text.count("SCR") == 1
    assert page[: page.index('<section class="evidence"')].count("<img") == 1
    titles = re.findall(r'<h2 id="[^"]*">(.*)</h2>', page)
    assert titles[:2] == ["Capital", "Validation"] and titles[-1] == "Provenance"
    assert "<script" not in page and "thesis" not in visible(page)


def test_the_expected_result_is_the_premium_less_the_mean_loss(alone):
    ratios = alone.loss_ratios.groupby("line").loss_ratio.mean()
    volumes = alone.volumes.set_index("line").volume
    (expected,) = (each for each in alone._document.figures if "Expected" in each.label)
    # The level is known to 0.1 / √20, and the model lets it move.
    assert expected.value == approx(((1 - ratios) * volumes).sum(), abs=0.05 * volumes.sum())
    assert "before expenses" in expected.label


def test_a_failed_back_test_is_the_first_thing_to_know():
    panel = synthetic_panel(["A", "B", "C", "D"], periods=28)
    for number, line in enumerate("ABCD"):
        stormy = panel.index[panel.line == line][16 + 3 * number]
        panel.loc[stormy, "incurred_losses"] *= 4
    results = scrflow.run_study(STUDY, panel=panel)
    summary, things = results._summary, results._document.things_to_know
    assert results.notices[0].kind in ("backtest_failed", "total_breached")
    assert summary.warnings[: summary.essential_warnings] == things and len(things) <= 5
    assert "back-test" in things[0] and "outlier" in [each.kind for each in results.notices]


def test_a_market_opens_with_one_table_and_one_picture(market, tmp_path):
    page = page_of(market, tmp_path)
    paper = page[: page.index('<section class="evidence"')]
    assert (paper.count("<table"), paper.count("<img"), page.count("<script")) == (1, 1, 1)
    assert all(name in visible(paper) for name in NAMES) and "<b>" not in page
    drawn = {text.get_text() for text in market.figures["insurers"].findobj(Text)}
    assert set(NAMES) <= drawn


def test_a_click_sorts_the_market_by_its_numbers(market, tmp_path):
    page_of(market, tmp_path / "report")
    clicks = """[1, 1, 0].map(column => {
      all(".sortable button")[column].click();
      return all(".sortable tbody tr").map(row => row.cells[0].textContent);
    })"""
    by_capital = [NAMES[1], NAMES[0], NAMES[2]]
    rising, falling, by_name = in_browser(tmp_path / "report/report.html", clicks)
    assert (rising, falling, by_name[-1]) == (by_capital, by_capital[::-1], "Loss ratio")


def test_the_lines_of_a_gaussian_model_add_up_as_their_covariances_do(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    results = scrflow.run_study(load_study("bermudez2013").model_dump(exclude_none=True) | QUICK)
    (position,) = net_result_paper(results._results(), report_settings(results._keys)).positions
    deviations = results.lines.set_index("line").deviation
    pairs = results.correlations.query("scenario == 'base'")
    matrix = pd.DataFrame(np.eye(len(deviations)), deviations.index, deviations.index)
    for pair in pairs.itertuples():
        matrix.loc[pair.line, pair.other_line] = pair.correlation
        matrix.loc[pair.other_line, pair.line] = pair.correlation
    shares = deviations * (matrix @ deviations) / (deviations @ matrix @ deviations)
    assert list(position.sources.values()) == approx(list(position.capital * shares))


@pytest.mark.parametrize("entities", [["Acme"], ["Acme", "Best"]])
def test_a_shortfall_is_never_rounded_up_to_full_cover(entities, here):
    rows = "".join(f"{entity},fire,4000,0\n" for entity in entities)
    (here / "v.csv").write_text(f"entity,segment,premium_volume,reserve_volume\n{rows}")
    study = {"model": "standard_formula", "data": {"path": "v.csv"}}
    study["companies"] = {
        entity: {"own_funds": 997, "charges": {"scr": 1000}} for entity in entities
    }
    results = scrflow.run_study(study)
    paper = paper_of(page_of(results, here / "report"))
    assert results.solvency.scr_ratio[0] == approx(0.997)
    shares = set(re.findall(r"\d+%", paper.replace("Below 100%", "")))
    assert "99%" in shares and "100%" not in shares
    assert "Solvency ratio: 99%" in results._summary.headline[0]


@pytest.mark.parametrize("language", ["tr", "es"])
def test_no_english_is_left_and_the_tables_do_not_change(language, alone, tmp_path):
    panel = synthetic_panel(periods=20, freq="Y")
    results = scrflow.run_study(STUDY | {"draws": 8192, "language": language}, panel=panel)
    page = page_of(results, tmp_path)
    assert f'<html lang="{language}">' in page and not ENGLISH.findall(visible(page))
    assert results._csv == alone._csv
    assert [notice.text for notice in results.notices] == [notice.text for notice in alone.notices]


@pytest.mark.parametrize(
    ("own_funds", "kinds"), [(400, []), (200, ["below_scr"]), (10, ["below_mcr", "below_scr"])]
)
def test_own_funds_that_fall_short_come_first_even_beside_a_partial_scr(here, own_funds, kinds):
    columns = "segment,premium_volume,reserve_volume,written_premium,provisions"
    (here / "volumes.csv").write_text(f"{columns}\nfire,0,1000,0,1000\n")
    study = {"model": "standard_formula", "data": {"source": "table", "path": "volumes.csv"}}
    results = scrflow.run_study(study | {"company": {"own_funds": own_funds}})
    document = results._document
    assert [notice.kind for notice in results.notices[: len(kinds) + 1]] == [*kinds, "partial_scr"]
    assert document.answer.startswith("The company has a partial SCR of")
    assert ("fall short" in document.answer) == bool(kinds)
    assert "may be too low" in document.key_figures[-1].detail
