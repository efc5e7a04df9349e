"""The report and figures of studies that name margin models from other packages."""

from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from scrflow.core.naming import file_key
from scrflow.core.storage import as_document, as_stored
from scrflow.models.copulas.vine import describe, gaussian_copula
from scrflow.report.document import Table, Text
from scrflow.studies.common.labels import METHOD_COLOURS, method_colours, method_name
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.figures import drawings
from scrflow.studies.premium_risk.report import compose
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES
from scrflow.studies.premium_risk.scenario_settings import STANDARD_SCENARIOS
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings

SETTINGS = PremiumRiskReportSettings(
    unit="EUR", draws=1000, expense_share=0.7, shock=0.05, refit=True
)
BASES = ["unexpected", "excess"]
YEARS = [str(year) for year in range(1990, 2020)]


def made_up_results(methods, lines=("Fire", "Motor"), entities=("Acme",), ahead="2020"):
    """Every figure is 0.5, but for the methods' capital: 100, 200, … in their order."""

    def rows(figures, **keys):
        keys = {"entity": entities} | keys
        frame = pd.DataFrame(product(*keys.values()), columns=list(keys))
        return frame.assign(**dict.fromkeys(figures.split(), 0.5))

    def capital(**keys):
        frame = rows("value ratio mc_error", scenario=STANDARD_SCENARIOS, **keys)
        value = [100.0 * [*methods, "standard_formula"].index(m) + 100 for m in frame["method"]]
        return frame.assign(value=value, volume=1000.0)

    by_line = {"method": methods, "line": lines}
    formula = {"method": ["standard_formula"], "measure": ["scr"]}
    pairs = rows("residuals simulated mc_error tau data_weight", **by_line, other_line=lines)
    pairs = pairs[pairs["line"] < pairs["other_line"]]
    tables = {
        "capital": pd.concat(
            [
                capital(**formula, basis=["formula"]).assign(mc_error=None),
                capital(method=methods, basis=BASES, measure=["var", "tvar"]),
            ]
        ),
        "ruin": rows(
            "probability mc_error", scenario=["base"], **formula, world=methods, basis=BASES
        ),
        "allocation": rows("standalone allocated standalone_mc_error mc_error", **by_line),
        "volumes": rows("volume standard_sigma own_sigma", line=lines).assign(
            segment="fire", calibration="2015", best_mix=None
        ),
        "loss_distribution": rows("loss mc_error", method=methods, basis=BASES, level=[0.5, 0.99]),
        "panel": rows("earned_premium", line=lines),
        "loss_ratios": rows("loss_ratio", line=lines, period=YEARS),
        "descriptives": rows("periods min median mean max sd skewness kurtosis", line=lines),
        "forecasts": rows("p005 p05 p25 p50 p75 p95 p995", **by_line, period=[ahead]).assign(
            p995=1
        ),
        "residuals": rows("residual", **by_line, period=YEARS),
        "vine": pairs.assign(given=None, family="gaussian", rotation=0, parameters="0.5"),
        "kendall": pairs,
        "backtest": rows(
            "forecasts breaches rate_low rate_high common_pinball", method=methods, level=[0.995]
        ),
        "backtest_forecasts": rows(
            "pit observed p995", **by_line, origin=["2018"], period=["2019"]
        ),
        "calibrated": rows(
            "differenced seasonal sigma degrees_of_freedom skew",
            line=lines if "calibrated" in methods else [],
        ),
        "sarima": rows("", transform=[]),
        "bridge": rows("value change mc_error", step=[]),
    }
    vine = describe(gaussian_copula(np.array([[1, 0.5], [0.5, 1]])), ["Fire", "Motor"], 30, [])
    models = {
        f"models/{file_key(entity)}/vine-{method}.json": as_document(vine)
        for entity, method in product(entities, methods)
        if len(lines) > 1 and len(entities) <= MOST_WITH_VINE_FIGURES
    }
    return StudyResults({name: as_stored(table) for name, table in tables.items()}, [], models)


def blocks_of(document, kind):
    blocks = document.opening + [block for section in document.sections for block in section.blocks]
    return [block for block in blocks if isinstance(block, kind)]


def prose(document):
    return " ".join(block.text for block in blocks_of(document, Text))


@pytest.mark.parametrize(
    "methods", [["ets"], ["theta", "ets"], ["ets", "calibrated"], ["calibrated", "ets", "theta"]]
)
def test_external_methods_are_reported_as_what_they_are(methods):
    document = compose(made_up_results(methods), SETTINGS)
    names, text = [method_name(method) for method in methods], prose(document)
    assert document.headline[0].startswith("Acme: 100 EUR (Capital for premium risk).")
    assert (f"{names[0]} comes from another" in document.certainty) == (methods[0] != "calibrated")
    assert "methods of Hasgül" not in text
    assert ("calibrated model" in text) == ("calibrated" in methods)
    for method in {*methods} - {"calibrated"}:
        assert f"{method} comes from another package, and scrflow has not measured" in text
        assert f"{method} is tested on the later half of the history." in text
    for table in blocks_of(document, Table):
        if table.header[0] == "Method":
            assert {row[0] for row in table.rows} - {"Standard formula"} == set(names)
        if table.header[:2] == ["Basis", "Capital by"]:
            assert table.header[2:] == names


def test_each_method_gets_its_own_caveat_and_origins():
    results = made_up_results(["ets", "sarima", "theta"])
    backtest = results.tables["backtest"]
    results += StudyResults({"backtest": backtest[backtest["method"] != "theta"]}, [])
    text = prose(compose(results, SETTINGS))
    assert text.index("ets comes from another package") < text.index("Hasgül (2023) take their")
    assert "The methods of Hasgül (2023) are tested on the held-out periods." in text
    assert "There is no back-test of theta." in text and "theta is tested" not in text


def test_a_method_has_one_colour_in_all_figures():
    results = made_up_results(["theta", "calibrated", "ets"])
    backtest = results.tables["backtest_forecasts"]
    results += StudyResults({"backtest_forecasts": backtest[backtest["method"] != "ets"]}, [])
    figures = {(each.topic, each.part): each.draw() for each in drawings(results, SETTINGS)}
    vines = set(product(["residual-pairs", "vine-trees", "vine-contours"], ["theta", "ets"]))
    assert {key for key in figures if key[1]} == vines
    fans = {p.get_title(): p.lines[1].get_color() for p in figures["forecasts", ""].axes[:3]}
    curves = {c.get_label(): c.get_color() for c in figures["loss-distribution", ""].axes[0].lines}
    assert len(set(fans.values())) == 3 and fans.items() <= curves.items()
    for panel in figures["pit", ""].axes:
        assert to_hex(panel.patches[0].get_facecolor()) == to_hex(fans[panel.get_title()])


def test_any_methods_are_told_apart():
    methods = ["sarima", "SARIMA", "ets", "ETS", *(f"model_{n}" for n in range(20))]
    colours = method_colours(methods)
    assert METHOD_COLOURS.items() <= colours.items()
    for first, second in combinations(methods, 2):
        assert method_name(first) != method_name(second)
        assert to_hex(colours[first]) != to_hex(colours[second])


@pytest.mark.parametrize("lines, count", [(["Fire"], 1), (["Fire", "Motor"], 11)])
def test_no_vine_is_needed_for_one_line_or_many_entities(lines, count):
    results = made_up_results(["ets"], lines, [f"Company {n}" for n in range(count)])
    topics = {each.topic for each in drawings(results, SETTINGS)}
    opening = "insurers" if count > 1 else "capital-sources"
    assert topics == {opening, "loss-ratios", "forecasts", "pit", "loss-distribution"}
    kinds = [notice.kind for notice in compose(results, SETTINGS).notices]
    assert kinds == (["vines_not_drawn"] if count > 1 else [])


def test_a_fan_opens_before_a_long_holdout():
    results = made_up_results(["ets"], ahead="2000")
    (fans,) = (each for each in drawings(results, SETTINGS) if each.topic == "forecasts")
    assert list(fans.draw().axes[0].lines[1].get_xdata()) == [1999, 2000]
