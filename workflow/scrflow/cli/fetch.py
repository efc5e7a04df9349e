"""`scrflow fetch`: download the studies' public files. No other command uses the network."""

from collections.abc import Sequence

import click

from scrflow.core.errors import ScrflowError
from scrflow.data.downloads.fetching import fetch_studies
from scrflow.studies.project import load_study
from scrflow.studies.study_files import study_files


def fetch_project(names: Sequence[str]) -> bool:
    """Whether all went well. A study that fails does not stop the others."""
    wanted, errors = {}, []
    for name in names or study_files():
        try:
            wanted[name] = load_study(name).downloads()
        except ScrflowError as error:
            errors.append(str(error))
    idle = [name for name, downloads in wanted.items() if not downloads]
    if idle and (names or len(idle) == len(wanted)):
        click.echo(
            f"Nothing to download for {', '.join(idle)}. That takes the source `tsb` or `eiopa`, "
            "`data.url`, `data.deflate.source`, or `data.yield_curve` with a `valuation_date`."
        )
    errors += fetch_studies(wanted, click.echo)
    for message in errors:
        click.echo(f"Error: {message}", err=True)
    return not errors
