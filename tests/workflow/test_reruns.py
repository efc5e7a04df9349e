"""Each change reruns just the jobs that depend on it, and ends in the bytes of a clean build."""

import os
import shutil
import subprocess
import sys
from collections import Counter

import pytest

from support import CHECKOUT, QUICK, differing, result_bytes, synthetic_panel, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("reruns")]
PANEL = synthetic_panel(["Credit", "Fire", "Motor"], periods=14, freq="Y")
STUDY = QUICK | {
    "data": {"source": "table", "path": "data"},
    "methods": ["hybrid"],
    "network": {"max_hidden": 1},
}
FITS = {"fit_sarima", "fit_network", "fit_vine"}


class Project:
    def __init__(self, folder):
        self.folder = folder

    def save(self, panel, **options):
        (self.folder / "data").mkdir(parents=True, exist_ok=True)
        panel[panel.period < "2025"].to_csv(
            self.folder / "data/early {years}.csv", index=False, **options
        )
        panel[panel.period == "2025"].to_csv(self.folder / "data/2025.csv", index=False, **options)

    def logs(self):
        return {log: log.stat().st_mtime_ns for log in self.folder.glob("results/**/*.log")}

    def run(self, cores=1, code=CHECKOUT):
        """Returns the rule of each job that ran, and those jobs' logs."""
        before = self.logs()
        command = [sys.executable, "-m", "snakemake", "-s", code / "Snakefile", "-d", self.folder]
        done = subprocess.run([*command, f"-c{cores}"], capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        logs = sorted(log for log, time in self.logs().items() if before.get(log) != time)
        self.ran = [log.relative_to(self.folder).as_posix() for log in logs]
        return Counter(log.read_text().split()[0] for log in logs)

    def assert_as_clean_build(self, code=CHECKOUT, cores=1):
        clean = Project(self.folder.with_name("clean"))
        shutil.rmtree(clean.folder, ignore_errors=True)
        shutil.copytree(
            self.folder, clean.folder, ignore=shutil.ignore_patterns("results", ".snakemake")
        )
        clean.run(cores, code)
        assert differing(result_bytes(self.folder), result_bytes(clean.folder)) == []
        assert len(self.logs()) == len(clean.logs())


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("built") / "my project")
    project.save(PANEL)
    write_study(project.folder, **STUDY)
    assert project.run()["fit_sarima"] == 3
    return project


@pytest.fixture
def project(built, tmp_path):
    return Project(shutil.copytree(built.folder, tmp_path / "my project"))


def test_touching_a_file_runs_nothing_and_two_cores_give_the_bytes_of_one(project):
    (project.folder / "data/2025.csv").touch()
    assert project.run() == {}
    project.assert_as_clean_build(cores=2)


def test_restating_one_line_refits_that_line_only_even_from_an_older_file(project):
    restated = PANEL.copy()
    restated.loc[(PANEL.line == "Fire") & (PANEL.period == "2025"), "incurred_losses"] += 50
    project.save(restated)
    os.utime(project.folder / "data/2025.csv", (0, 0))
    jobs = project.run(cores=2)
    assert (jobs["read_source"], jobs["fit_sarima"], jobs["fit_network"], jobs["fit_vine"]) == (
        1,
        1,
        1,
        1,
    )
    assert all("/fire-" in log for log in project.ran if "sarima-" in log or "network-" in log)
    project.assert_as_clean_build()


def test_new_data_is_noticed_after_snakemakes_records_were_lost(project):
    shutil.rmtree(project.folder / ".snakemake")
    project.save(PANEL.assign(incurred_losses=1.1 * PANEL.incurred_losses))
    assert project.run()["fit_sarima"] == 3
    project.assert_as_clean_build()


def test_saving_the_same_figures_again_refits_nothing(project):
    project.save(PANEL[::-1], sep=";", decimal=",")
    jobs = project.run()
    assert jobs["read_source"] == 2 and not {*FITS, "simulate_losses"} & set(jobs)
    project.assert_as_clean_build()


def test_draws_refit_nothing(project):
    write_study(project.folder, **STUDY | {"draws": 2000})
    jobs = project.run()
    assert jobs["simulate_losses"] == 1 and not {*FITS, "read_source"} & set(jobs)
    project.assert_as_clean_build()


def test_a_figure_setting_redraws_only(project):
    write_study(project.folder, **STUDY | {"figures": {"dpi": 60, "formats": ["pdf", "svg"]}})
    assert set(project.run(cores=2)) == {"draw_figures", "write_report", "write_index"}
    project.assert_as_clean_build()


def test_editing_a_library_module_reruns_the_rules_that_use_it(project, tmp_path):
    code = tmp_path / "code"
    for part in ("workflow", "resources", "config", "envs"):
        shutil.copytree(CHECKOUT / part, code / part)
    shutil.copy2(CHECKOUT / "Snakefile", code)
    assert project.run(code=code) == {}
    module = code / "workflow/scrflow/models/margins/hybrid/selection.py"
    module.write_text(
        module.read_text().replace("too few residuals", "too few").replace("ROWS = 10", "ROWS = 99")
    )
    before, jobs = result_bytes(project.folder), project.run(code=code)
    assert jobs["fit_network"] == 3 and not {"fit_sarima", "read_source"} & set(jobs)
    assert "study/networks.csv" in differing(before, result_bytes(project.folder))
    project.assert_as_clean_build(code)


def test_adding_a_study_leaves_the_others_alone(project):
    write_study(project.folder, "other", **STUDY | {"lines": ["Fire"]})
    project.run()
    assert project.ran and not [log for log in project.ran if log.startswith("results/study/")]
    results = result_bytes(project.folder)
    (model,) = [name for name in results if name.startswith("other/") and "network-" in name]
    assert results[model] == results[model.replace("other/", "study/")]
    project.assert_as_clean_build()


def test_removing_a_line_leaves_nothing_stale(project):
    project.save(PANEL[PANEL.line != "Credit"])
    assert set(project.run()) & FITS == {"fit_vine"}
    project.assert_as_clean_build()


def test_removing_a_file_leaves_nothing_stale(project):
    (project.folder / "data/2025.csv").unlink()
    assert "read_source" not in project.run()
    project.assert_as_clean_build()
