"""`scrflow init`: start a project folder. Nothing that exists is overwritten."""

import filecmp
import shlex
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import click

from scrflow.cli.example_workbook import write_example_workbook
from scrflow.cli.first_study import (
    EXAMPLE,
    READS,
    Place,
    project_workbook,
    readers,
    sheets_in,
    study_text,
)
from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import slug
from scrflow.core.resources import ROOT, resource_path
from scrflow.core.storage import write_text
from scrflow.data.sources.registry import guess_source
from scrflow.studies.study_files import STUDIES

# The kinds that have no sheets in the example workbook, and the shipped study to start from.
SHIPPED_EXAMPLES = {
    "combined_ratio": "motor-synthetic",
    "net_result": "spain-synthetic",
    "pure_premium": "claims-synthetic",
}


def start_project(directory: Path, data: Path | None, model: str | None = None) -> None:
    if model is not None:
        _require_start(model)
        _add_study(directory, model, model, data)
    elif data is not None:
        _add_study(directory, slug(data.resolve().stem) or "study", "premium_risk", data)
    else:
        shipped = sorted((ROOT / STUDIES).glob("*.yaml"))
        examples = filter(Path.is_file, resource_path("examples/").rglob("*"))
        _copy({file: directory / file.relative_to(ROOT) for file in (*shipped, *examples)})
        click.echo(f"Wrote {len(shipped)} studies to {directory / STUDIES}.")
    if not (directory / ".gitignore").exists():
        write_text(directory / ".gitignore", "/results/\n/.snakemake/\n")
    where = "" if directory == Path() else f" -d {_quoted(str(directory))}"
    click.echo(f"Next: scrflow check{where}, then scrflow run{where}")


def _quoted(argument: str) -> str:
    """As this system's shell wants it."""
    return subprocess.list2cmdline([argument]) if sys.platform == "win32" else shlex.quote(argument)


def _require_start(model: str) -> None:
    if model in SHIPPED_EXAMPLES:
        raise ScrflowError(
            f"`--model` has a start for {listing(READS)}, but not for {model}. Run `scrflow init` "
            f"without options, and edit {STUDIES.as_posix()}/{SHIPPED_EXAMPLES[model]}.yaml."
        )
    if model not in READS:
        hint = suggestion(model, [*READS, *SHIPPED_EXAMPLES])
        raise ScrflowError(f"There is no model '{model}'. {hint}")


def _add_study(directory: Path, name: str, model: str, data: Path | None) -> None:
    study = directory / STUDIES / f"{name}.yaml"
    for existing in (study, study.with_suffix(".yml")):
        if existing.exists():
            raise ScrflowError(f"{existing} exists already. Edit it, or choose another folder.")
    reads = READS[model]
    if data is None:
        path = project_workbook(directory, model)
        found = _example_places(directory) if path == EXAMPLE else sheets_in(directory, path)
    else:
        path = _brought_in(directory, data.resolve())
        found = sheets_in(directory, path)
        # Without `sheet`, a history may be spread over all sheets.
        if model == "premium_risk" and list(found) == [reads.main]:
            found[reads.main] = replace(found[reads.main], sheet=None)
        if reads.main in reads.needed or not set(reads.needed) <= set(found):
            found.setdefault(reads.main, Place(path))
    if lacking := [sheet for sheet in reads.needed if sheet not in found]:
        found |= _stand_ins(directory, path, lacking)
    places = {sheet: found[sheet] for sheet in reads.sheets if sheet in found}
    write_text(study, study_text(directory, model, places))
    click.echo(f"Wrote {study}.")
    for file in dict.fromkeys(place.path for place in places.values() if place.sheet):
        sheets = [repr(each.sheet) for each in places.values() if each.path == file and each.sheet]
        click.echo(f"Its sheets in {directory / file}: {listing(sheets)}.")
    if any(place.made_up for place in places.values()):
        click.echo(
            "It is labelled synthetic. Put your own figures in these sheets and in the study, then "
            "delete `synthetic: true` from the study."
        )


def _example_places(directory: Path) -> dict[str, Place]:
    """Made up until the study says otherwise, whatever has been filled in."""
    if not (directory / EXAMPLE).exists():
        write_example_workbook(directory / EXAMPLE, readers())
        click.echo(f"Wrote {directory / EXAMPLE}. Its first sheet explains all the others.")
    places = sheets_in(directory, EXAMPLE)
    return {name: replace(place, made_up=True) for name, place in places.items()}


def _stand_ins(directory: Path, path: str, lacking: list[str]) -> dict[str, Place]:
    """The example's sheets, for those that the study needs and the file at `path` does not have."""
    example = _example_places(directory)
    if deleted := [repr(name) for name in lacking if name not in example]:
        raise ScrflowError(
            f"{directory / EXAMPLE} has no sheet {listing(deleted)}, which this study needs. Run "
            "this command in an empty folder, and copy the sheet from the workbook there."
        )
    click.echo(f"{path} has no sheet {listing(map(repr, lacking))}, so the example's is used.")
    return {name: example[name] for name in lacking}


def _brought_in(directory: Path, data: Path) -> str:
    """The data's path in the project, to which it is copied unless it is there."""
    if directory.resolve().is_relative_to(data):
        raise ScrflowError(f"{directory} lies within the data's folder. Choose one outside it.")
    guess_source(data)  # refuses a file that cannot be read, before anything is written
    if data.is_relative_to(directory.resolve()):
        return data.relative_to(directory.resolve()).as_posix()
    files = [data] if data.is_file() else filter(Path.is_file, data.rglob("*"))
    _copy({file: directory / "resources" / file.relative_to(data.parent) for file in files})
    return f"resources/{data.name}"


def _copy(targets: dict[Path, Path]) -> None:
    for origin, target in targets.items():
        if target.exists() and not filecmp.cmp(origin, target, shallow=False):
            raise ScrflowError(f"{target} exists and differs. Move it, or choose another folder.")
    for origin, target in targets.items():
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(origin, target)
