"""`scrflow run`: start the packaged workflow, and tell its outcome in a few lines."""

import json
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

import click

from scrflow.cli.lock import forget_killed_run, only_run
from scrflow.core.errors import ERROR_PREFIX, ScrflowError
from scrflow.core.resources import ROOT
from scrflow.report.document import Summary
from scrflow.studies.study_files import study_files

LOG = Path("results/.logs/snakemake.log")
PROGRESS = re.compile(r"(\d+) of (\d+) steps")
# With these, Snakemake's own output is the answer and nothing is built.
INSPECTING = re.compile(
    r"-[a-z]*[nhlSDt][a-z]*|--(dry-?run|\w*dag|\w*graph|lint|list.*|.*summary|report.*|unlock|help"
    r"|version|touch|delete.*|cleanup.*|archive.*)"
)
MOST_HEADLINES, MOST_WARNINGS = 10, 3


def run_project(
    shown_folder: Path, names: Sequence[str], cores: str, verbose: bool, options: Sequence[str]
) -> int:
    command = _command(names, cores, options)
    if any(INSPECTING.fullmatch(option) for option in options):
        _checked_studies(names)
        if "--unlock" in options:
            forget_killed_run()
        return subprocess.call(command)
    study_files()  # Before anything is written to a folder that is no project.
    with (
        only_run() as lock,
        subprocess.Popen(
            command,
            pass_fds=[lock],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        try:
            # While Snakemake starts. It makes the same checks before any job.
            studies, skipped = _checked_studies(names)
        except ScrflowError:
            process.kill()
            raise
        for advice in skipped:
            click.echo(advice)
        errors = _follow(process.stdout or [], verbose)
    if process.returncode:
        tail = LOG.read_text(encoding="utf-8").splitlines()[-15:]
        for line in [f"Error: {error}" for error in errors] or tail:
            click.echo(line, err=True)
        click.echo(
            f"The run is incomplete, so results may be old. Log: {shown_folder / LOG}", err=True
        )
        return 1
    for name in studies:
        _show_summary(name, shown_folder)
    return 0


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
        *(sys.executable, "-m", "snakemake", "--snakefile", str(ROOT / "Snakefile")),
        *(["--config", *selection] if selection and not flags else []),
        *("--cores", cores, "--scheduler", "greedy", "--keep-going", "--rerun-incomplete"),
        *extra,
    ]


def _follow(output: Iterable[str], verbose: bool) -> list[str]:
    """Keep Snakemake's output in the log, show progress, and return the jobs' errors."""
    errors, shown = [], 0
    LOG.parent.mkdir(parents=True, exist_ok=True)
    with LOG.open("w", encoding="utf-8", buffering=1) as log:
        for line in output:
            log.write(line)
            if line.startswith(ERROR_PREFIX):
                errors.append(line.removeprefix(ERROR_PREFIX).rstrip())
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
    return list(dict.fromkeys(errors))


def _show_summary(name: str, shown_folder: Path) -> None:
    from scrflow.core.storage import load

    path = Path("results", name, "work", "summary.json")
    if not path.exists():
        return
    summary = load(path, Summary)
    click.secho(f"\n{summary.title}{' (SYNTHETIC)' if summary.synthetic else ''}", bold=True)
    for line in summary.headline[:MOST_HEADLINES]:
        click.echo(f"  {line}")
    if len(summary.headline) > MOST_HEADLINES:
        click.echo(f"  and {len(summary.headline) - MOST_HEADLINES} more")
    shown = [
        t for n, t in enumerate(summary.warnings) if n < MOST_WARNINGS or " is left out: " in t
    ]  # LEGACY
    for text in shown:
        click.echo(f"  Warning: {text}")
    if further := len(summary.warnings) - len(shown):
        click.echo(f"  Further warnings in the report: {further}")
    click.echo(f"  Report: {shown_folder / 'results' / name / 'report.html'}")
