"""`scrflow check`: read the studies and their data as a run would, and stop before fitting."""

from collections.abc import Sequence

import click

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import distinct_texts
from scrflow.pipeline.provenance import provenance
from scrflow.report.document import SYNTHETIC_WARNING
from scrflow.studies.in_process import check_study
from scrflow.studies.project import load_study
from scrflow.studies.study_files import study_files


def check_project(names: Sequence[str]) -> bool:
    """Whether every study can run. One that fails does not hide the others."""
    sound = True
    for name in names or study_files():
        try:
            _check(name)
        except ScrflowError as error:
            # The lines after the first may be YAML to paste.
            first, *rest = str(error).removeprefix(f"{name}: ").split("\n")
            click.echo("\n".join([f"Error: {first} [study {name}]", *rest]), err=True)
            sound = False
    return sound


def _check(name: str) -> None:
    study = load_study(name)
    if advice := study.missing_data():
        click.echo(f"{name} is skipped: {advice}.")
        return
    provenance(name, study)
    lines, notices = check_study(study)
    if study.is_synthetic:
        lines.append(f"Warning: {SYNTHETIC_WARNING}")
    lines += [f"Note: {text}" for text in distinct_texts(notices, "note")]
    lines += [f"Warning: {text}" for text in distinct_texts(notices, "warning")]
    click.secho(f"{name}: {study.model}, ready to run", bold=True)
    for line in lines:
        click.echo(f"  {line}")
