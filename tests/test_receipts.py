"""Receipts, records and watches, without the workflow."""

import os
import re
import tomllib
from dataclasses import replace
from importlib.metadata import requires
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from scrflow.core.storage import write_text
from scrflow.pipeline import fingerprint
from scrflow.pipeline.chain import Chain
from scrflow.pipeline.checksums import checksums
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.receipts import Step, why_outdated, write_receipt
from scrflow.pipeline.records import is_current, present_state, write_record
from scrflow.pipeline.stale_files import remove_stale_files
from scrflow.pipeline.watch import Watch
from small_project import STUDY, write_data, write_project
from support import CHECKOUT, write_study

TABLE, FIGURES = "results/study/table.csv", "results/study/figures"
TABULATE = Step("tabulate", "study", "first", (), (TABLE,), ())
DRAW = Step("draw", "study", "first", (TABLE,), (FIGURES,), ())


def write(file, text="602"):
    write_text(Path(file), text)


@pytest.fixture
def built(here):
    write(TABLE)
    write(f"{FIGURES}/capital.png")
    write_receipt(TABULATE)
    write_receipt(DRAW)


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        (TABLE, "Input files have changed"),
        (f"{FIGURES}/capital.png", "Output files were changed"),
        (f"{FIGURES}/capital.pdf", "Output files were changed"),
        (f"{FIGURES}/removed-line.png", "Output files were changed"),
        (DRAW.receipt_file, "No receipt"),
    ],
)
def test_a_changed_file_outdates_its_step(built, file, reason):
    assert why_outdated(DRAW) is None
    write(file, "603")
    assert why_outdated(DRAW).startswith(reason)


def test_a_users_notes_among_the_figures_outdate_nothing(built):
    write(f"{FIGURES}/notes.txt")
    assert why_outdated(DRAW) is None


def test_a_step_is_no_more_current_than_the_steps_before_it(built):
    def is_current(*steps):
        return Chain(steps, is_given=lambda file: False).holds(f"{FIGURES}/capital.png")

    assert is_current(TABULATE, DRAW)
    assert not is_current(replace(TABULATE, parameters="second"), DRAW)
    assert not is_current(DRAW)


@pytest.mark.parametrize(("parameters", "stays"), [("first", True), ("second", False)])
def test_what_was_made_on_request_stays_while_it_is_current(built, parameters, stays):
    rules = SimpleNamespace(
        can_write=lambda file: file.startswith(FIGURES),
        step_for=lambda file: replace(DRAW, parameters=parameters),
    )
    remove_stale_files("study", {TABULATE}, Chain([TABULATE], lambda file: False), rules)
    assert (Path(FIGURES).exists(), DRAW.receipt_file.exists()) == (stays, stays)
    assert Path(TABLE).exists()


def test_another_kinds_results_go_unless_the_user_has_edited_them(built):
    write(TABLE, "edited")
    rules = SimpleNamespace(can_write=lambda file: False, step_for=None)
    remove_stale_files("study", set(), Chain([], lambda file: False), rules)
    assert list(Path("results/study").rglob("*")) == [Path(TABLE)]


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: write_data(Path(), edition=1),
        lambda patch: write_study(".", **STUDY | {"seed": 7}),
        lambda patch: write("config/config.yaml", "seed: 7"),
        lambda patch: write(TABLE, "603"),
        lambda patch: write("results/study/record.json", "{"),
        lambda patch: Path("data.csv").unlink(),
        lambda patch: Path("config/studies/study.yaml").unlink(),
        lambda patch: patch.setitem(fingerprint.installed_versions(), "python", "4.0"),
        lambda patch: patch.setattr(fingerprint, "code_files", lambda: [fingerprint.PINS]),
    ],
    ids="data study defaults result record no-data no-study version code".split(),
)
def test_a_study_is_current_only_while_its_record_matches(built, monkeypatch, change):
    write_project(Path())
    write_record("study", present_state("study"), checksums([TABLE]))
    assert is_current("study")
    change(monkeypatch)
    assert not is_current("study")


def test_a_watch_sees_an_edit_that_keeps_the_date_and_remembers_it(here):
    file = here / "data.csv"
    write(file)
    os.utime(file, (0, 0))
    watch = Watch([file])
    assert watch.edited_file() is None
    for text in ("603", "602"):
        write(file, text)
        os.utime(file, (0, 0))
        assert watch.edited_file() == file


def test_the_versions_cover_every_library_that_a_job_can_load():
    declared = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["project"]["dependencies"]
    shape_nothing = {"click", "filelock", "platformdirs", "setuptools"}
    # These only download, and what they bring counts by its checksum.
    shape_nothing |= {"requests", "tenacity", "urllib3"}
    needed, pending = {"snakemake"}, list(map(Requirement, declared))
    while pending:
        name = canonicalize_name(pending.pop().name)
        if name not in needed | shape_nothing:
            needed.add(name)
            further = map(Requirement, requires(name) or [])
            pending += [r for r in further if not r.marker or r.marker.evaluate({"extra": ""})]
    assert {"scikit-learn", "pillow"} < needed <= set(fingerprint.installed_versions())


def test_a_studys_record_covers_the_code_of_every_rule():
    for script in CHECKOUT.glob("workflow/scripts/*.py"):
        assert fingerprint.files_used(script.stem) <= fingerprint.code_files()
    includes = re.findall(r'include: "(.*)"', (CHECKOUT / "Snakefile").read_text())
    assert {CHECKOUT / file for file in includes} <= fingerprint.code_files()


def test_a_job_without_memory_says_so(here, capsys):
    def main():
        raise MemoryError

    job = SimpleNamespace(
        threads=1,
        rule="simulate",
        input={},
        output={},
        params={},
        wildcards={"study": "s"},
        log=["log"],
    )
    with pytest.raises(SystemExit):
        run_job(main, job)
    assert "s: simulate ran out of memory. Run with fewer --cores" in capsys.readouterr().err
