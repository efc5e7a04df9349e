"""`scrflow run`: start the packaged workflow, and tell its outcome in a few lines."""

import errno
import json
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import click

from scrflow.cli.environment import workflow_environment
from scrflow.core.errors import (
    CURRENT_PREFIX,
    DISK_FULL,
    ERROR_PREFIX,
    LOADED_PREFIX,
    YAML_LINE,
    ScrflowError,
)
from scrflow.core.resources import ROOT
from scrflow.pipeline.launching import KILLED, was_killed
from scrflow.pipeline.lock import holding_lock
from scrflow.report.document import Summary
from scrflow.report.language import say, speaking
from scrflow.studies.study_files import study_files

LOG = Path("results/.logs/snakemake.log")
PROGRESS = re.compile(r"(\d+) of (\d+) steps")
# With these, Snakemake's own output is the answer and nothing is built.
INSPECTING = re.compile(
    r"-[a-z]*[nhlSDt][a-z]*|--(dry-?run|\w*dag|\w*graph|lint|list.*|.*summary|report.*|unlock|help"
    r"|version|touch|delete.*|cleanup.*|archive.*)"
)
# Faults that Snakemake meets itself, and tells only in a traceback.
FAULTS = {
    f"[Errno {errno.ENOSPC}]": DISK_FULL,
    "[WinError 32]": "Another program, such as Excel, has a result open. Close it, then run again.",
}
MOST_HEADLINES = 10


@dataclass
class Outcome:
    """What the workflow told: its errors, and the studies that it found current at its end."""

    errors: list[str] = field(default_factory=list)
    current: list[str] = field(default_factory=list)


def run_project(
    shown_folder: Path, names: Sequence[str], cores: str, verbose: bool, options: Sequence[str]
) -> int:
    command = _command(names, cores, options)
    study_files()  # Before anything is written to a folder that is no project.
    if any(INSPECTING.fullmatch(option) for option in options):
        _checked_studies(names)
        return subprocess.call(command, env=workflow_environment())
    with (
        holding_lock("command"),
        subprocess.Popen(
            command,
            env=workflow_environment(),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        output = iter(process.stdout or [])
        try:
            opening, studies, skipped = _await_studies(output, names)
            for advice in skipped:
                click.echo(advice)
            outcome = _follow(chain(opening, output), verbose)
        except OSError:
            # As when the log fills the disk. With no one to read its output, Snakemake can hang.
            process.kill()
            raise
    if was_killed(process.returncode):
        outcome.errors.append(f"Snakemake {KILLED}")
    if process.returncode:
        _show_failure(outcome.errors, shown_folder)
        return 1
    for name in studies:
        if name in outcome.current:
            _show_summary(name, shown_folder)
        else:
            click.echo(f"{name}: this run did not bring its report up to date.")
    return 0


def _await_studies(
    output: Iterator[str], names: Sequence[str]
) -> tuple[list[str], list[str], list[str]]:
    """What Snakemake said before it had loaded the studies, and then as `_checked_studies`."""
    opening: list[str] = []
    for line in output:
        if line.startswith(LOADED_PREFIX):
            studies, skipped = json.loads(line.removeprefix(LOADED_PREFIX))
            return opening, studies, skipped
        opening.append(line)
    # It ended before that, most likely because it refused a study.
    try:
        return opening, *_checked_studies(names)
    except ScrflowError:
        from scrflow.pipeline.project_pages import revise_pages

        revise_pages()
        raise


def _checked_studies(names: Sequence[str]) -> tuple[list[str], list[str]]:
    """The names of those that run, and the advice on those that are skipped."""
    from scrflow.pipeline.provenance import provenance
    from scrflow.studies.project import load_project

    project = load_project(names)
    for name, study in project.studies.items():
        provenance(name, study)
    return list(project.studies), list(project.skipped.values())


def _command(names: Sequence[str], cores: str, options: Sequence[str]) -> list[str]:
    selection = [f"studies={json.dumps(list(names))}"] if names else []
    extra = list(options)
    # Snakemake keeps only the last --config, so the selection joins the user's own.
    flags = [place for place, option in enumerate(extra) if option in ("--config", "-C")]
    if flags:
        extra[flags[-1] + 1 : flags[-1] + 1] = selection
    return [
        # With -P, Python imports nothing from the project folder.
        *(sys.executable, "-Pm", "snakemake", "--snakefile", str(ROOT / "Snakefile")),
        *(["--config", *selection] if selection and not flags else []),
        *("--cores", cores, "--scheduler", "greedy", "--keep-going", "--rerun-incomplete"),
        *extra,
    ]


def _follow(output: Iterable[str], verbose: bool) -> Outcome:
    """Keep Snakemake's output in the log, and show progress."""
    outcome, shown = Outcome(), 0
    LOG.parent.mkdir(parents=True, exist_ok=True)
    with LOG.open("w", encoding="utf-8", buffering=1) as log:
        for line in output:
            log.write(line)
            if line.startswith(ERROR_PREFIX):
                error = line.removeprefix(ERROR_PREFIX).rstrip()
                if outcome.errors and YAML_LINE.match(error):
                    error = f"{outcome.errors.pop()}\n{error}"
                outcome.errors.append(error)
            elif line.startswith(CURRENT_PREFIX):
                outcome.current.append(line.removeprefix(CURRENT_PREFIX).rstrip())
            else:
                outcome.errors += [advice for sign, advice in FAULTS.items() if sign in line]
            if verbose:
                click.echo(line, nl=False, err=True)
            elif progress := PROGRESS.match(line):
                done, total = map(int, progress.groups())
                if sys.stderr.isatty():
                    click.echo(f"\r{done} of {total} steps done ", nl=False, err=True)
                elif done >= shown + max(total // 5, 10):
                    click.echo(f"{(shown := done)} of {total} steps done", err=True)
    if sys.stderr.isatty():
        click.echo("\r\033[K", nl=False, err=True)
    return outcome


def _show_failure(errors: Sequence[str], shown_folder: Path) -> None:
    tail = LOG.read_text(encoding="utf-8").splitlines()[-15:]
    for line in [f"Error: {error}" for error in dict.fromkeys(errors)] or tail:
        click.echo(line, err=True)
    click.echo(f"The run is incomplete, so results may be old. Log: {shown_folder / LOG}", err=True)


def _show_summary(name: str, shown_folder: Path) -> None:
    from scrflow.core.storage import load

    summary = load(Path("results", name, "work", "summary.json"), Summary)
    with speaking(summary.language):
        mark = f" ({say('SYNTHETIC')})" if summary.synthetic else ""
        lines = summary.headline[:MOST_HEADLINES]
        if further := len(summary.headline) - len(lines):
            lines.append(say("and {count} more", count=further))
        lines += summary.left_out
        shown = summary.warnings[: summary.essential_warnings]
        lines += [say("Warning: {text}", text=text) for text in shown]
        if further := len(summary.warnings) - len(shown):
            lines.append(say("Further warnings in the report: {count}", count=further))
        lines.append(say("Report: {path}", path=shown_folder / "results" / name / "report.html"))
    click.secho(f"\n{summary.title}{mark}", bold=True)
    for line in lines:
        click.echo(f"  {line}")
