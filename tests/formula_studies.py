"""Small standard_formula studies, run in process, whose whole trace is recomputed."""

from pathlib import Path

from pytest import approx

from scrflow.studies.project import load_study
from scrflow.studies.standard_formula.assessing import assess_companies
from scrflow.studies.standard_formula.settings import AssessmentSettings
from support import write_study
from traces import recomputed

ONE_UNIT_OF_FIRE = "segment,premium_volume,reserve_volume\nfire,1,0\n"


def assessed(tables=None, **settings):
    """`tables` holds each file's text by its key under `data`; the volumes are `path`."""
    data = {}
    for key, content in (tables or {}).items():
        Path(data.setdefault(key, f"{key}.csv")).write_text(content, encoding="utf-8")
    write_study(".", model="standard_formula", data=data, **{"unit": "thousand EUR"} | settings)
    # A job gets its settings as JSON.
    as_json = load_study("study").for_assessment().model_dump_json()
    results = assess_companies(AssessmentSettings.model_validate_json(as_json))
    for (scenario, method), steps in results.tables["trace"].groupby(["scenario", "method"]):
        known = recomputed(steps)
        for measure, value in charges(results, scenario, method).items():
            assert known[measure] == approx(value, rel=1e-10, abs=1e-12), measure
    shares = results.tables["allocation"].query("method == 'standard_formula'").allocated
    assert shares.sum() == approx(charges(results)["scr"])
    return results


def charges(results, scenario="base", method="standard_formula"):
    capital = results.tables["capital"]
    rows = capital[(capital.scenario == scenario) & (capital.method == method)]
    return dict(zip(rows.measure, rows.value, strict=True))


def kinds(results, severity="warning"):
    return {notice.kind for notice in results.notices if notice.severity == severity}
