"""`scrflow init --model`: what it writes works, unedited and as a user fills it in."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from python_calamine import CalamineWorkbook

import scrflow
from scrflow.cli.example_workbook import MADE_UP, example_sheets
from scrflow.cli.first_study import EXAMPLE, READS
from scrflow.cli.init import SHIPPED_EXAMPLES
from scrflow.cli.main import main
from scrflow.core.segments import SEGMENTS
from scrflow.models.standard_formula.company import COUNTERPARTY_KINDS, HOLDING_KINDS
from scrflow.studies.in_process import check_study
from scrflow.studies.project import load_study
from scrflow.studies.registry import KINDS
from support import CHECKOUT, write_xlsx

pytestmark = pytest.mark.usefixtures("here")


def command(*arguments, ok=True):
    done = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert (done.exit_code == 0) == ok, done.output
    return done.output


def sheets_of(path=EXAMPLE):
    workbook = CalamineWorkbook.from_path(path)
    return {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}


def filled_in():
    """The example's sheets, without the row that calls them made up."""
    command("init", "example", "--model", "dfa")
    return {name: rows[1:] for name, rows in sheets_of(f"example/{EXAMPLE}").items()}


def test_all_studies_share_one_workbook_and_none_speaks_of_anothers_sheets():
    for number, model in enumerate(READS):
        said = command("init", "--model", model)
        assert ("Wrote resources" in said) == (number == 0) and "synthetic: true" in said
    assert [path.name for path in Path("resources").iterdir()] == ["company.xlsx"]
    for model, reads in READS.items():
        study = load_study(model)
        assert study.is_synthetic and set(study.input_files()) == {Path(EXAMPLE)}
        _, notices = check_study(study)
        named = set(re.findall(r"sheet '(\w+)'", " ".join(each.text for each in notices)))
        assert set(reads.needed) <= named <= set(reads.sheets)
        assert not [each for each in notices if each.severity == "warning" and EXAMPLE in each.text]


def test_the_example_gives_a_complete_scr():
    command("init", "--model", "standard_formula")
    solvency = scrflow.run_study("config/studies/standard_formula.yaml").solvency
    assert solvency["complete"].all() and 1 < solvency["scr_ratio"].item() < 3


@pytest.mark.parametrize("model", READS)
def test_the_keys_in_the_comments_are_valid(model):
    command("init", "--model", model)
    file = Path(f"config/studies/{model}.yaml")
    text = re.sub(r"(?m)^( *)# (?=[a-z_]+:|  )", r"\1", file.read_text(encoding="utf-8"))
    file.write_text(text.replace("euro_rate: 50", "euro_rate: 1"), encoding="utf-8")
    assert load_study(model).language == "tr"


def test_the_workbook_explains_each_sheet_and_column():
    command("init", "--model", "dfa")
    guide, *tables = sheets_of().items()
    explained, sheet = set(), ""
    for name, columns, meaning in guide[1]:
        sheet = name or sheet
        explained |= {(sheet, column) for column in columns.split(", ") if meaning}
    shown = {(name, column) for name, rows in tables for column in ["", *rows[1]]}
    assert explained - {("Sheet", "Column")} == shown
    assert all(rows[0][0] == MADE_UP for _, rows in tables)


@pytest.mark.parametrize(
    ("sheet", "column", "valid"),
    [
        ("volumes", "segment", SEGMENTS),
        ("holdings", "kind", HOLDING_KINDS),
        ("counterparties", "kind", COUNTERPARTY_KINDS),
    ],
)
def test_the_guide_lists_every_valid_choice(sheet, column, valid):
    assert set(valid) <= set(re.findall(r"\w+", example_sheets()[sheet]["columns"][column]))


def test_nothing_is_overwritten_and_a_deleted_sheet_is_heeded():
    command("init", "--model", "dfa")
    assert "exists already" in command("init", "--model", "dfa", ok=False)
    sheets = sheets_of()
    del sheets["exposures"], sheets["history"]
    edited = Path(write_xlsx(EXAMPLE, **sheets)).read_bytes()
    command("init", "--model", "standard_formula")
    data = load_study("standard_formula").data
    assert data.exposures is None and data.holdings.sheet == "holdings"
    assert "no sheet 'history'" in command("init", "--model", "premium_risk", ok=False)
    assert Path(EXAMPLE).read_bytes() == edited
    assert not Path("config/studies/premium_risk.yaml").exists()


def test_a_users_workbook_feeds_later_studies_and_brings_no_made_up_figure():
    sheets = filled_in()
    earlier = [[*row[:2], row[2] - 3, *row[3:]] for row in sheets["triangles"][1:]]
    own = {"Hacimler": sheets["volumes"], "Ramos": sheets["lines"]}
    own |= {"Bilanço": sheets["balance_sheet"], "Üçgenler": [sheets["triangles"][0], *earlier]}
    write_xlsx("my {{ book }}: #1.xlsx", **own)
    command("init", "--model", "standard_formula", "--data", "my {{ book }}: #1.xlsx")
    command("init", "--model", "dfa")
    assert not Path(EXAMPLE).exists()
    formula, dfa = load_study("standard_formula"), load_study("dfa")
    assert not formula.is_synthetic and not formula.company.model_dump(exclude_defaults=True)
    assert not dfa.is_synthetic and (dfa.first_year, dfa.catastrophe_charge) == (2023, None)
    assert command("check").count("ready to run") == 2


def test_a_copy_of_the_example_stays_synthetic():
    filled_in()
    command("init", "new", "--model", "underwriting_risk", "--data", f"example/{EXAMPLE}")
    assert "\nsynthetic: true" in Path("new/config/studies/underwriting_risk.yaml").read_text()


@pytest.mark.parametrize(
    ("model", "table", "synthetic"),
    [
        ("premium_risk", "history", False),
        ("underwriting_risk", "triangles", False),
        ("standard_formula", "volumes", False),
        ("dfa", "triangles", True),  # the example stands in for the lines and the balance sheet
    ],
)
def test_a_single_table_as_the_data(model, table, synthetic):
    command(
        "init", "--model", model, "--data", str(CHECKOUT / f"resources/start/sheets/{table}.csv")
    )
    assert load_study(model).is_synthetic == synthetic
    assert "ready to run" in command("check")


def test_every_other_kind_is_refused_with_an_example_of_its_own():
    assert {*READS, *SHIPPED_EXAMPLES} == set(KINDS)
    for model, example in SHIPPED_EXAMPLES.items():
        assert f"{example}.yaml" in command("init", "--model", model, ok=False)
        assert f"model: {model}" in (CHECKOUT / f"config/studies/{example}.yaml").read_text()
    assert "Did you mean 'dfa'" in command("init", "--model", "DFA", ok=False)
    assert not list(Path().iterdir())


def test_reading_a_dfas_tables_keeps_pandas_out_of_the_snakefile():
    command("init", "--model", "dfa")
    code = "import sys, scrflow.studies.project as p; p.load_study('dfa'); print(*sys.modules)"
    environment = {"PYTHONPATH": str(CHECKOUT / "workflow")}
    loaded = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert "pandas" not in loaded.split()
