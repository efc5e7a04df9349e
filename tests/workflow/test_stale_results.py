"""No run passes, prints or links a result that the present files would not give."""

import os
import shutil
import time

import pandas as pd
import pytest

from small_project import (
    MISSPELT,
    SNAKEMAKE,
    STUDY,
    fail,
    linked_studies,
    run_and_kill_a_job,
    running,
    succeed,
    wait_for_job,
    write_data,
    write_project,
)
from support import CHECKOUT, differing, result_bytes, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("small_project")]
CAPITAL = "results/study/capital.csv"


@pytest.fixture
def project(last_quarter, tmp_path):
    return shutil.copytree(last_quarter, tmp_path / "project")


@pytest.fixture(scope="module")
def this_quarter(tmp_path_factory, last_quarter):
    """A clean build of the next edition of the data."""
    folder = write_project(tmp_path_factory.mktemp("this"), edition=1)
    succeed(folder)
    assert (folder / CAPITAL).read_bytes() != (last_quarter / CAPITAL).read_bytes()
    return folder


def test_a_refused_study_is_refused_again_and_leaves_the_index(project):
    write_study(project, **STUDY | MISSPELT)
    for _ in range(2):
        assert "Did you mean" in fail(project)
    assert "study has no current results" in (project / "results/index.html").read_text()
    assert linked_studies(project) == set()


def test_a_study_that_cannot_be_read_leaves_the_index(project):
    write_study(project, **STUDY | {"sede": 1})
    assert linked_studies(project) == {"study"}
    assert "`sede`" in fail(project)
    assert linked_studies(project) == set()


def test_a_killed_job_is_named_and_redone_whatever_the_triggers(project, this_quarter):
    write_data(project, edition=1)
    process = run_and_kill_a_job(project, "compute_loss_ratios")
    assert "Error: study: compute_loss_ratios was killed, most likely for want of" in process.stdout
    assert process.returncode == 1 and linked_studies(project) == set()
    said = succeed(project, "--rerun-triggers", "mtime", command=SNAKEMAKE)
    assert "rule read_source" not in said
    assert differing(result_bytes(project), result_bytes(this_quarter)) == []


def test_a_target_is_rebuilt_and_the_old_headline_is_not_shown(project, this_quarter):
    write_data(project, edition=1)
    said = succeed(project, "--", CAPITAL)
    assert (project / CAPITAL).read_bytes() == (this_quarter / CAPITAL).read_bytes()
    assert "Capital for" not in said and "did not bring its report up to date" in said
    assert linked_studies(project) == set()


def test_nothing_but_running_the_jobs_makes_old_results_pass(project):
    write_data(project, edition=1)
    before = result_bytes(project)
    assert "rule read_source" in succeed(project, "--", "--dry-run")
    assert "not up to date" in fail(project, "--report", "all.html", command=SNAKEMAKE)
    assert differing(result_bytes(project), before) == []
    assert "not up to date" in fail(project, "--touch", command=SNAKEMAKE)
    assert "rule read_source" in succeed(project, "--", "--dry-run")


def test_damaged_results_are_rebuilt_and_a_users_files_stay(project, last_quarter, this_quarter):
    results = project / "results/study"
    (results / "report.html").unlink()
    shutil.copy2(this_quarter / CAPITAL, project / CAPITAL)
    # Of a method that the study does not have, and a back-test that no receipt vouches for.
    (vine,) = results.glob("models/*/vine-calibrated.json")
    shutil.copy(vine, vine.with_name("vine-sarima.json"))
    (results / "backtest_full.csv").write_text("old")
    own_files = ["study/capital (sent).csv", "study/models/notes.json"]
    for name in own_files:
        (project / "results" / name).write_text("mine")
    next_year = time.time() + 365 * 24 * 3600
    for file in results.glob("work/**/*"):
        os.utime(file, (next_year, next_year))
    succeed(project)
    assert differing(result_bytes(project), result_bytes(last_quarter)) == own_files


def test_dates_and_snakemakes_metadata_count_for_nothing_and_libraries_count(project, tmp_path):
    shutil.rmtree(project / ".snakemake")
    os.utime(project / "results/study/report.html", (0, 0))
    assert "Nothing to be done" in succeed(project, "--dry-run", command=SNAKEMAKE)
    upgrade = tmp_path / "site/pillow-99.0.dist-info"
    upgrade.mkdir(parents=True)
    (upgrade / "METADATA").write_text("Name: pillow\nVersion: 99.0\n")
    said = succeed(project, "--dry-run", command=SNAKEMAKE, PYTHONPATH=str(upgrade.parent))
    assert "rule draw_figures" in said and "libraries have changed" in said


def test_data_that_is_edited_during_a_run_and_put_back_leaves_no_trace(last_quarter, tmp_path):
    project = write_project(tmp_path)
    with running(project) as process:
        wait_for_job(process, "read_source")
        write_data(project, edition=1)
    assert process.returncode == 1 and "data.csv changed during the run" in process.said
    write_data(project)
    succeed(project)
    assert differing(result_bytes(project), result_bytes(last_quarter)) == []


def test_the_pages_use_a_study_that_is_not_run_only_while_it_is_current(project):
    def reproduced():
        scores = pd.read_csv(project / "results/reproduction.csv")
        return len(scores.query("paper == 'bermudez2013' and status == 'reproduced'"))

    paper = project / "config/studies/bermudez2013.yaml"
    shutil.copy(CHECKOUT / "config/studies" / paper.name, paper)
    (project / "config/config.yaml").write_text("figures: {dpi: 50, formats: png}\n")
    succeed(project, "bermudez2013")
    assert linked_studies(project) == {"study", "bermudez2013"}
    with_its_results = reproduced()
    (project / "results/bermudez2013/capital.csv").write_text("entity,value\n")
    succeed(project, "study")
    assert linked_studies(project) == {"study"} and reproduced() < with_its_results


def test_a_clusters_job_leaves_the_bookkeeping_to_the_run(project):
    write_data(project, edition=1)
    before = result_bytes(project)
    job = ["--target-jobs", "build_panel:study=study", "--allowed-rules", "build_panel"]
    assert "rule build_panel" in succeed(project, *job, "--mode", "remote", command=SNAKEMAKE)
    assert differing(result_bytes(project), before) == []
