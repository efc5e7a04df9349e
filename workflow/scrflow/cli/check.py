"""`scrflow check`: read the studies and their data as a run would, and stop before fitting."""

from collections.abc import Sequence
from importlib import import_module

import click

from scrflow.core.errors import ScrflowError
from scrflow.pipeline.layout import LAYOUTS
from scrflow.pipeline.provenance import provenance
from scrflow.report.document import SYNTHETIC_WARNING
from scrflow.studies.project import load_study
from scrflow.studies.study_files import study_files


def check_project(names: Sequence[str]) -> bool:
    """Whether every study can run. One that fails does not hide the others."""
    sound = True
    for name in names or study_files():
        try:
            _check_study(name)
        except ScrflowError as error:
            click.echo(f"Error: {str(error).removeprefix(f'{name}: ')} [study {name}]", err=True)
            sound = False
    return sound


def _check_study(name: str) -> None:
    study = load_study(name)
    if advice := study.missing_data():
        click.echo(f"{name} is skipped: {advice}.")
        return
    provenance(name, study)
    module = (
        "scrflow.studies.common.fit_and_simulate"
        if LAYOUTS[study.model].fitted_names
        else f"scrflow.{study.model}.check"
    )
    lines, notices = import_module(module).check(study)
    click.secho(f"{name}: {study.model}, ready to run", bold=True)
    lines += [f"Warning: {SYNTHETIC_WARNING}"] * study.is_synthetic
    ordered = sorted(dict.fromkeys(notices), key=lambda notice: notice.level)
    for line in lines + [f"{notice.level.capitalize()}: {notice.text}" for notice in ordered]:
        click.echo(f"  {line}")
