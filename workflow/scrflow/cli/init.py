"""`scrflow init`: start a project folder. Nothing that exists is overwritten."""

import filecmp
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from string import Template

import click

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import slug
from scrflow.core.resources import ROOT, resource_path
from scrflow.core.storage import write_text
from scrflow.data.sources.registry import guess_source
from scrflow.studies.study_files import STUDIES


def start_project(directory: Path, data: Path | None) -> None:
    if data is None:
        shipped = sorted((ROOT / STUDIES).glob("*.yaml"))
        examples = filter(Path.is_file, resource_path("examples/").rglob("*"))
        _copy({file: directory / file.relative_to(ROOT) for file in (*shipped, *examples)})
        click.echo(f"Wrote {len(shipped)} studies to {directory / STUDIES}.")
    else:
        click.echo(f"Wrote {_own_study(directory, data.resolve())}.")
    if not (directory / ".gitignore").exists():
        write_text(directory / ".gitignore", "/results/\n/.snakemake/\n")
    folder = _quoted(str(directory))
    click.echo(f"Next: scrflow check -d {folder}, then scrflow run -d {folder}")


def _quoted(argument: str) -> str:
    """As this system's shell wants it."""
    return subprocess.list2cmdline([argument]) if sys.platform == "win32" else shlex.quote(argument)


def _own_study(directory: Path, data: Path) -> Path:
    study = directory / STUDIES / f"{slug(data.stem) or 'study'}.yaml"
    if study.exists():
        raise ScrflowError(f"{study} exists already. Edit it, or choose another folder.")
    if directory.resolve().is_relative_to(data):
        raise ScrflowError(f"{directory} lies within the data's folder. Choose one outside it.")
    source = guess_source(data)
    if data.is_relative_to(directory.resolve()):
        path = data.relative_to(directory.resolve())
    else:
        path = Path("resources", data.name)
        files = [data] if data.is_file() else filter(Path.is_file, data.rglob("*"))
        _copy({file: directory / "resources" / file.relative_to(data.parent) for file in files})
    template = Template(resource_path("templates/study.yaml").read_text(encoding="utf-8"))
    quoted = json.dumps(path.as_posix(), ensure_ascii=False)
    write_text(study, template.substitute(source=source, path=quoted))
    return study


def _copy(targets: dict[Path, Path]) -> None:
    for origin, target in targets.items():
        if target.exists() and not filecmp.cmp(origin, target, shallow=False):
            raise ScrflowError(f"{target} exists and differs. Move it, or choose another folder.")
    for origin, target in targets.items():
        if not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(origin, target)
