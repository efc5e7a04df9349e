"""Whatever has happened to a project, a run that exits with 0 has the bytes of a clean build.

SCRFLOW_HISTORIES=30 draws that many long histories, in place of the two short ones of CI.
SCRFLOW_HISTORY_SEED draws others.
"""

import os
import shutil
import signal
import time
from contextlib import suppress
from functools import partial
from itertools import cycle
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from small_project import (
    DATA,
    LINE,
    MISSPELT,
    SCRFLOW,
    SNAKEMAKE,
    STUDY,
    clean_build,
    linked_studies,
    run,
    run_and_kill_a_job,
    running,
    wait_for_job,
    write_data,
)
from support import QUICK, differing, result_bytes, write_study

HISTORIES = int(os.getenv("SCRFLOW_HISTORIES", "0"))
# With this seed, the short histories hold an edit, a kill, a deletion and a copy.
SEED = int(os.getenv("SCRFLOW_HISTORY_SEED", "18"))

EDITS = [
    {"seed": 7},
    {"lines": {LINE: {"volume": 40_000}}},
    {"figures": {"dpi": 50, "formats": ["png", "svg"]}},
    {"methods": ["calibrated", "sarima"]},
    MISSPELT,
    {},
]
OTHER_STUDIES = [STUDY, QUICK | {"model": "combined_ratio", "data": DATA}, None]
RULES = ["read_source", "compute_loss_ratios", "fit_vine", "compute_capital", "write_report"]
FOLDERS = [".snakemake", "results/study/work", "results/study/models", "results/study/figures"]
YEAR = 365 * 24 * 3600
CAPITAL = "study/capital.csv"
# Each way to run, and the start of the names of the results that it answers for.
WAYS = {
    "all": (SCRFLOW, ""),
    "dates only": ([*SNAKEMAKE, "--rerun-incomplete", "--rerun-triggers", "mtime"], ""),
    "one study": ([*SCRFLOW, "study"], "study/"),
    "one file": ([*SCRFLOW, "--", f"results/{CAPITAL}"], CAPITAL),
}

# Picks one of the files that there happen to be.
any_file = st.integers(0, 999)


class History(RuleBasedStateMachine):
    def __init__(self, built, new_folder, clean_builds):
        super().__init__()
        self.new_folder, self.clean_builds = new_folder, clean_builds
        self.project = shutil.copytree(built, new_folder() / "project")
        self.backups = [built]
        self.refused = False
        self.events = 0

    @initialize(
        events_per_run=st.integers(1, 3) if HISTORIES else st.just(3),
        ways=st.permutations(list(WAYS)),
    )
    def choose_how_to_run(self, events_per_run, ways):
        self.events_per_run, self.ways = events_per_run, cycle(ways)

    @rule(pick=any_file, years=st.sampled_from([0, -20, 1]), whole_folder=st.booleans())
    def change_dates(self, pick, years, whole_folder):
        date = time.time() + years * YEAR
        for file in self.pick(pick, "**/*"):
            for changed in file.parent.rglob("*") if whole_folder else [file]:
                os.utime(changed, (date, date))

    @rule(edition=st.integers(0, 2), second_line=st.booleans(), keep_date=st.booleans())
    def edit_data(self, edition, second_line, keep_date):
        before = (self.project / "data.csv").stat()
        write_data(self.project, edition, [LINE, "Motor"] if second_line else [LINE])
        if keep_date:
            os.utime(self.project / "data.csv", ns=(before.st_atime_ns, before.st_mtime_ns))

    @rule(edit=st.sampled_from(EDITS))
    def edit_study(self, edit):
        write_study(self.project, **STUDY | edit)
        self.refused = edit is MISSPELT

    @rule(study=st.sampled_from(OTHER_STUDIES))
    def edit_other_study(self, study):
        if study:
            write_study(self.project, "other", **study)
        else:
            (self.project / "config/studies/other.yaml").unlink(missing_ok=True)

    @rule(pick=any_file, how=st.sampled_from(["delete", "truncate", "edit"]))
    def damage_a_result(self, pick, how):
        for file in self.pick(pick, "results/study/**/*"):
            content, before = file.read_bytes(), file.stat()
            if how == "delete":
                file.unlink()
            else:
                file.write_bytes(content.replace(b"1", b"2") if how == "edit" else content[:20])
                os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))

    @rule(folder=st.sampled_from(FOLDERS))
    def delete_a_folder(self, folder):
        shutil.rmtree(self.project / folder, ignore_errors=True)

    @rule(pick=any_file, folder=st.sampled_from(["results/study", *FOLDERS]))
    def restore_a_folder(self, pick, folder):
        """From an earlier state of this project, or from another project's clean build."""
        if (backup := self.backups[pick % len(self.backups)] / folder).exists():
            shutil.rmtree(self.project / folder, ignore_errors=True)
            shutil.copytree(backup, self.project / folder)

    @rule(keep_dates=st.booleans())
    def move_on_in_a_copy(self, keep_dates):
        self.backups.append(self.project)
        copy = shutil.copy2 if keep_dates else shutil.copy
        self.project = shutil.copytree(self.project, self.new_folder() / "copy", copy_function=copy)

    @rule(at=st.sampled_from(RULES))
    def kill_a_job(self, at):
        run_and_kill_a_job(self.project, at)

    @rule(at=st.sampled_from(RULES))
    def kill_a_run(self, at):
        with running(self.project) as process:
            wait_for_job(process, at)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

    @rule(at=st.sampled_from(RULES))
    def edit_data_during_a_run_and_put_it_back(self, at):
        kept = shutil.copy2(self.project / "data.csv", self.new_folder())
        with running(self.project) as process:
            wait_for_job(process, at)
            write_data(self.project, edition=9)
        shutil.copy2(kept, self.project)

    @rule(options=st.sampled_from([["--touch"], ["--allowed-rules", "write_report"]]))
    def try_to_pass_without_the_work(self, options):
        run(self.project, *options, command=SNAKEMAKE)

    @invariant()
    def a_run_gives_a_clean_build(self):
        # Hypothesis also calls this before the first event.
        events, self.events = self.events, self.events + 1
        if events == 0 or events % self.events_per_run:
            return
        command, answers_for = WAYS[next(self.ways)]
        done = run(self.project, command=command)
        assert (done.returncode != 0) == self.refused, done.stdout
        if self.refused:
            assert "study" not in linked_studies(self.project)
            return
        wrong = self.wrong_results()
        assert [name for name in wrong if name.startswith(answers_for)] == []
        shown = linked_studies(self.project) | (
            {"study"} if "Capital for" in done.stdout else set()
        )
        assert shown <= set(self.studies())
        # A study that was not asked for may have lost receipts, which hold no result.
        figures = [name for name in wrong if "/receipts/" not in name]
        assert [name for name in figures if name.split("/")[0] in shown] == []

    def wrong_results(self):
        inputs = [self.project / "data.csv", *sorted(self.project.glob("config/studies/*"))]
        state = tuple(file.read_bytes() for file in inputs)
        if state not in self.clean_builds:
            self.backups.append(self.new_folder() / "clean")
            self.clean_builds[state] = clean_build(self.project, self.backups[-1])
        wrong = differing(result_bytes(self.project), self.clean_builds[state])
        # The folder of a study that was removed is the user's to delete.
        if "other" not in self.studies():
            return [name for name in wrong if not name.startswith("other/")]
        return wrong

    def studies(self):
        return [file.stem for file in self.project.glob("config/studies/*")]

    def pick(self, number, pattern):
        """No file or one. Never one of Snakemake's own or a log, whose names vary."""
        files = [
            file
            for file in sorted(filter(Path.is_file, self.project.glob(pattern)))
            if not {".snakemake", "logs"} & set(file.parts)
        ]
        return [files[number % len(files)]] if files else []


@pytest.mark.workflow
@pytest.mark.xdist_group("small_project")
def test_any_history_ends_in_a_clean_build(last_quarter, tmp_path_factory):
    inputs = [last_quarter / "data.csv", last_quarter / "config/studies/study.yaml"]
    clean_builds = {tuple(file.read_bytes() for file in inputs): result_bytes(last_quarter)}
    new_folder = partial(tmp_path_factory.mktemp, "history")

    @seed(SEED)
    def history():
        return History(last_quarter, new_folder, clean_builds)

    sizes = settings(
        max_examples=HISTORIES or 2,
        stateful_step_count=13 if HISTORIES else 10,
        # Shrinking would take hours, and a failure prints its events anyway.
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(history, settings=sizes)
