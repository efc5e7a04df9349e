"""For each kind, run_study gives what the workflow gives, and load_results opens that."""

import shutil

import pandas as pd
import pytest
import yaml
from python_calamine import CalamineWorkbook

import scrflow as api
from scrflow.data.sources.extract import OPTIONAL
from scrflow.report.columns import tables_of
from scrflow.studies.registry import KINDS
from support import differing, result_bytes, scrflow, synthetic_panel, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("api")]
STUDIES = {
    "premium_risk": "lines",
    "underwriting_risk": "us-insurer",
    "standard_formula": "made-up-insurer",
    "combined_ratio": "panel-ratio",
    "net_result": "panel-result",
    "pure_premium": "claims-synthetic",
    "dfa": "dahamani",
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("api")
    scrflow("init", folder)
    (folder / "config/config.yaml").write_text("draws: 1000\nfigures: {dpi: 50, formats: png}\n")
    plan = yaml.safe_load((folder / "config/studies/dahamani2016.yaml").read_text())
    write_study(folder, "dahamani", **plan | {"draws": 1000})
    for file in folder.glob("config/studies/*.yaml"):
        if file.stem not in STUDIES.values():
            file.unlink()
    panel = synthetic_panel(periods=14, freq="Y")
    short = synthetic_panel(periods=9, freq="Y", entity="Short")
    pd.concat([panel, short]).to_csv(folder / "data.csv", index=False)
    panel.assign(expenses=100, outstanding_claims=panel.incurred_losses).to_csv(
        folder / "accounts.csv", index=False
    )
    write_study(
        folder,
        "lines",
        data={"source": "table", "path": "data.csv"},
        holdout=4,  # too many for Short
        network={"max_hidden": 1, "starts": 2},
        lines={"Fire": {"volume": 900, "sarima": [1, 0, 0]}, "Motor": {}},
        scenarios={
            "ceded": {"quota_share": {"fire": 0.3}, "stop_loss": {"Motor": {"attachment": 1}}}
        },
        mix={"Fire": [0.1, 0.9], "Motor": [0.1, 0.9]},
        specific_parameters=True,
    )
    for name, kind in (("panel-ratio", "combined_ratio"), ("panel-result", "net_result")):
        write_study(folder, name, model=kind, data={"source": "table", "path": "accounts.csv"})
    scrflow("run", "-d", folder)
    return folder


def public_files(folder, name):
    return {
        path.removeprefix(f"{name}/"): content
        for path, content in result_bytes(folder).items()
        if path.startswith(f"{name}/")
        and not path.startswith((f"{name}/work/", f"{name}/synthetic/", f"{name}/record.json"))
        # Only the workflow stores what was fitted of an entity before it was left out.
        and "/short-" not in path
    }


@pytest.mark.filterwarnings("ignore::scrflow.ScrflowWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_run_study_writes_the_workflows_bytes(project, tmp_path, kind):
    name = STUDIES[kind]
    results = api.run_study(project / f"config/studies/{name}.yaml")
    results.write(tmp_path / "results" / name)
    ours, theirs = public_files(tmp_path, name), public_files(project, name)
    assert {"capital.csv", "report.html", "notices.json"} < set(theirs)
    assert differing(ours, theirs) == []
    loaded = api.load_results(project / "results" / name)
    assert loaded.notices == results.notices and list(loaded.figures) == list(results.figures)
    assert results.models.items() <= loaded.models.items()
    for table, frame in results.tables.items():
        pd.testing.assert_frame_equal(getattr(loaded, table), frame)


@pytest.mark.parametrize("kind", KINDS)
def test_the_documented_columns_are_those_of_the_files_and_the_legend(project, kind):
    folder, documented = project / "results" / STUDIES[kind], tables_of(kind)
    tables = {file.stem: pd.read_csv(file) for file in folder.glob("*.csv")}
    # Underwriting risk has a panel only beside triangles of its own.
    absent = {"move", "panel"} if kind == "underwriting_risk" else {"move"}
    assert set(tables) == set(documented) - absent
    for name, table in tables.items():
        optional = set(OPTIONAL) if name == "panel" else set()
        assert set(table.columns) | optional == set(documented[name].meanings), name
    workbook = CalamineWorkbook.from_path(folder / "results.xlsx")
    summary, legend, *sheets = workbook.sheet_names
    assert (summary, legend) == ("summary", "legend")
    assert set(sheets) & set(tables) == {name for name, table in tables.items() if len(table)}
    explained = {
        (name, column)
        for name, columns, meaning in workbook.get_sheet_by_name(legend).to_python()
        for column in columns.split(", ")
        if meaning
    }
    for name in sheets:
        header, *rows = workbook.get_sheet_by_name(name).to_python()
        assert rows and {(name, column) for column in ["", *header]} <= explained


def test_the_notice_of_methods_left_out_is_found_by_its_kind(project):
    notices = api.load_results(project / "results/lines").notices
    assert [each.entity for each in notices if each.kind == "methods_left_out"] == ["Short"]


def test_a_folder_whose_files_do_not_belong_together_is_refused(project, tmp_path):
    copy = shutil.copytree(project / "results/lines", tmp_path / "copy")
    shutil.rmtree(copy / "work")
    assert len(api.load_results(copy).capital)
    shutil.copy(project / "results/panel-ratio/capital.csv", copy)
    with pytest.raises(api.ScrflowError, match=r"capital\.csv.*Run the study again"):
        api.load_results(copy)


def test_the_workflows_folder_is_not_written_to(project):
    with pytest.raises(api.ScrflowError, match="belongs to `scrflow run`"):
        api.load_results(project / "results/lines").write(project / "results/panel-ratio")
