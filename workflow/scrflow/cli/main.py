"""The `scrflow` command."""

import errno
import io
import os
import sys
from pathlib import Path
from typing import Any

import click

from scrflow.core.errors import DISK_FULL, ScrflowError
from scrflow.core.version import __version__

in_project = click.option(
    "-d",
    "--directory",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=".",
    help="The project folder, which holds config/studies/.  [default: the current folder]",
)


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (ScrflowError, PermissionError) as error:
            raise click.ClickException(str(error)) from error
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT):
                raise
            raise click.ClickException(DISK_FULL) from error


class WithSnakemakeOptions(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        cut = args.index("--") if "--" in args else len(args)
        ctx.meta["snakemake"] = args[cut + 1 :]
        return super().parse_args(ctx, args[:cut])


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="scrflow")
def main() -> None:
    """Solvency capital from insurers' statistics."""
    # A terminal that cannot show a name must not stop the command.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


@main.command()
@click.argument("directory", type=click.Path(file_okay=False, path_type=Path), default=".")
@click.option(
    "--model",
    metavar="KIND",
    help="Write one study, and a workbook to fill in: standard_formula, underwriting_risk, dfa or "
    "premium_risk.",
)
@click.option(
    "--data",
    type=click.Path(exists=True, path_type=Path),
    help="Your table, or a folder of them. It is copied into the project.",
)
def init(directory: Path, model: str | None, data: Path | None) -> None:
    """Start a project in DIRECTORY (default: the current folder), or add a study to it.

    Without options it gets the shipped studies. Nothing is overwritten.
    """
    from scrflow.cli.init import start_project

    start_project(directory, data, model)


@main.command()
@in_project
@click.argument("studies", nargs=-1)
def fetch(directory: Path, studies: tuple[str, ...]) -> None:
    """Download the public files of the named studies, or of all, that are new or reissued."""
    from scrflow.cli.fetch import fetch_project

    os.chdir(directory)
    raise SystemExit(0 if fetch_project(studies) else 1)


@main.command()
@in_project
@click.argument("studies", nargs=-1)
def check(directory: Path, studies: tuple[str, ...]) -> None:
    """Validate studies and their data without fitting, and say what was understood."""
    from scrflow.cli.check import check_project

    os.chdir(directory)
    raise SystemExit(0 if check_project(studies) else 1)


@main.command(cls=WithSnakemakeOptions)
@in_project
@click.option("-c", "--cores", default="all", show_default=True, help="Cores to use.", metavar="N")
@click.option(
    "--profile",
    metavar="NAME",
    help="Run on a cluster: `slurm`, or a folder in the project with a Snakemake profile.",
)
@click.option("-v", "--verbose", is_flag=True, help="Show all that Snakemake says.")
@click.argument("studies", nargs=-1)
@click.pass_context
def run(
    ctx: click.Context,
    directory: Path,
    cores: str,
    profile: str | None,
    verbose: bool,
    studies: tuple[str, ...],
) -> None:
    """Run the named studies, or all. Options after -- go to Snakemake."""
    from scrflow.cli.profiles import profile_options
    from scrflow.cli.run import run_project

    if cores != "all" and not (cores.isdecimal() and int(cores) > 0):
        raise click.BadParameter("give a positive number, or `all`", param_hint="--cores")
    os.chdir(directory)
    options = [*(profile_options(profile) if profile else []), *ctx.meta["snakemake"]]
    raise SystemExit(run_project(directory, studies, cores, verbose, options))


@main.command()
@click.argument("old", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("new", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--all", "everything", is_flag=True, help="Show every change.")
def diff(old: Path, new: Path, everything: bool) -> None:
    """Compare two result folders of a study: the move by cause, capital, data and models."""
    from scrflow.cli.diff import differences

    for line in differences(old, new, everything):
        click.echo(line)
