"""A checksum of all the code that a rule runs.

Snakemake watches a rule's script but not what the script imports, so each rule carries this
checksum as a parameter.
"""

import hashlib
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from scrflow.core.resources import PACKAGE, ROOT

IMPORT = re.compile(r"^\s*from (scrflow[\w.]*) import", re.MULTILINE)
# The literal start of a resource's name: "calibrations/{name}.yaml" uses all of that folder.
RESOURCE = re.compile(r'(?:read_resource|resource_path)\(f?"([^"{]+)')
LIBRARIES = (
    "chainladder",
    "matplotlib",
    "numpy",
    "pandas",
    "pmdarima",
    "python-calamine",
    "pyvinecopulib",
    "scipy",
    "snakemake",
    "statsmodels",
)


@cache
def installed_versions() -> dict[str, str]:
    return {name: version(name) for name in LIBRARIES}


def _module_file(module: str) -> Path:
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _direct_uses(file: Path) -> list[Path]:
    if file.suffix != ".py":
        return []
    source = file.read_text(encoding="utf-8")
    used = list(map(_module_file, IMPORT.findall(source)))
    for name in RESOURCE.findall(source):
        used += [found for found in (ROOT / "resources").glob(f"{name}*") if found.is_file()]
    return used


def files_used(script: str, *modules: str) -> set[Path]:
    """`modules` are those that the script loads by name."""
    used = set()
    pending = [ROOT / "workflow" / "scripts" / f"{script}.py", *map(_module_file, modules)]
    while pending:
        if (file := pending.pop()) not in used:
            used.add(file)
            pending += _direct_uses(file)
    return used


@cache
def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


@cache
def fingerprint(script: str, *modules: str) -> str:
    digests = sorted(
        map(_digest, [*files_used(script, *modules), ROOT / "envs" / "requirements.txt"])
    )
    return hashlib.sha256(repr((digests, installed_versions())).encode()).hexdigest()[:16]
