"""The docs' examples run, their links lead somewhere, and generated pages are current."""

import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from scrflow.report.columns import tables_of
from scrflow.studies.common.panel_study import PanelStudy
from scrflow.studies.project import load_study
from scrflow.studies.reference import settings_reference, type_name
from scrflow.studies.registry import KINDS
from support import CHECKOUT, SMALL_SEARCH, write_study

PAGES = [*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/**/*.md")]
# Files that a page tells its reader to create.
READERS_OWN_FILES = {
    "smoothing.py",
    "config/studies/figures.yaml",
    "config/studies/underwriting_risk.yaml",
}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (CHECKOUT / page).read_text(), re.DOTALL)


def test_the_reference_of_settings_is_current():
    assert (CHECKOUT / "docs/settings.md").read_text().strip() == settings_reference().strip(), (
        "run `make docs`"
    )


@pytest.mark.parametrize(
    ("model", "key", "shown"),
    [
        ("standard_formula", "valuation_date", "date"),
        ("standard_formula", "company.catastrophe", "number or keys"),
        ("standard_formula", "company.lapse", "number or list of entries with keys"),
        ("standard_formula", "factors.premium", "{segment: number}"),
        ("standard_formula", "data.holdings", "table file"),
        ("premium_risk", "growth", "number, or `trend`, or {name: number or `trend`}"),
        ("premium_risk", "mix", "{name: list of 2 numbers}"),
        ("net_result", "regions", "{name: {name: number}}"),
        ("dfa", "balance_sheet.bonds", "{whole number: number}"),
        ("dfa", "grid.*.*.dividends", "number or `excess`"),
    ],
)
def test_the_type_of_a_key_is_named_for_what_it_is(model, key, shown):
    section = settings_reference().split(f"## `model: {model}`")[1].split("\n## ")[0]
    assert f"| `{key}` | {shown} |" in section


def test_a_type_without_a_name_is_not_passed_off_as_another():
    with pytest.raises(TypeError, match="no name"):
        type_name(set[str] | None)


def test_the_tables_of_results_are_current():
    generator = runpy.run_path(str(CHECKOUT / "docs/result_tables.py"))
    assert (CHECKOUT / "docs/results.md").read_text() == generator["results_page"](), "make docs"


@pytest.mark.parametrize("kind", KINDS)
def test_every_table_of_a_kind_is_explained_and_no_other(kind):
    """tests/api/test_same_as_workflow.py compares the columns with real files."""
    tables = tables_of(kind)
    panel = ["panel"] if issubclass(KINDS[kind].settings, PanelStudy) else []
    assert set(tables) == {*KINDS[kind].tables, *panel, "move"}
    for name, notes in tables.items():
        assert notes.holds and all(notes.meanings.values()), name


@pytest.mark.workflow
def test_the_rule_graph_is_current_and_has_every_rule():
    (graph,) = blocks("docs/architecture.md", "mermaid")
    generator = runpy.run_path(str(CHECKOUT / "docs/rule_graph.py"))
    assert graph == generator["rule_graph"](), "run `make docs`"
    for file in CHECKOUT.glob("workflow/rules/*.smk"):
        rules = re.findall(r"^(?:rule|checkpoint) (\w+):", file.read_text(), re.MULTILINE)
        assert set(rules) <= set(graph.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page):
    """A page may give only the end of a path, as in `core/notices.py`."""
    folders = ("benchmarks", "config", "docs", "envs", "resources", "tests", "workflow")
    files = [file.as_posix() for folder in folders for file in (CHECKOUT / folder).rglob("*")]
    named = set(re.findall(r"[` ]([\w/-]+\.(?:py|smk|po|yaml))[` ]", page.read_text()))
    for name in named - READERS_OWN_FILES:
        assert any(file.endswith(f"/{name}") for file in files), name


def test_the_python_examples_run():
    examples = [example for page in PAGES for example in blocks(page, "python")]
    assert examples
    for example in examples:
        exec(example, {})


def test_the_examples_of_events_and_scenarios_are_a_valid_study(here):
    examples = "".join(blocks("docs/methods/calibrated.md", "yaml"))
    write_study(here, data={"source": "schedule_p"}, **yaml.safe_load(examples))
    study = load_study("study")
    assert (len(study.events), len(study.scenarios)) == (2, 3)


@pytest.mark.workflow
def test_the_tutorial(here):
    shutil.copy(CHECKOUT / "resources/examples/synthetic-quarters.csv", here / "figures.csv")
    (here / "capital/config").mkdir(parents=True)
    (here / "capital/config/config.yaml").write_text(
        yaml.safe_dump({"figures": {"dpi": 50}} | SMALL_SEARCH)
    )
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    script = "".join(blocks("docs/tutorial.md", "sh"))
    said = subprocess.check_output(
        ["sh", "-ec", script], env=os.environ | {"PATH": path}, text=True
    )
    assert "2025Q1 added for Fire, Motor" in said and "beyond Monte Carlo error" in said
    assert (here / "capital/results/figures/figures/forecasts.pdf").exists()
    for study in ("underwriting_risk", "standard_formula"):
        assert "Synthetic data" in (here / f"capital/results/{study}/report.html").read_text()
