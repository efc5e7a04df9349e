"""A checksum of all the code that a rule runs.

Snakemake watches a rule's script but not what the script imports, so each rule carries this
checksum as a parameter.
"""

import hashlib
import re
from functools import cache
from importlib.metadata import version
from pathlib import Path

from scrflow.resources import PACKAGE, ROOT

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


@cache
def _direct_uses(file: Path) -> list[Path]:
    if file.suffix != ".py":
        return []
    source, used = file.read_text(encoding="utf-8"), []
    for module in IMPORT.findall(source):
        path = PACKAGE.joinpath(*module.split(".")[1:])
        used.append(path / "__init__.py" if path.is_dir() else path.with_suffix(".py"))
    for name in RESOURCE.findall(source):
        used += [found for found in (ROOT / "resources").glob(f"{name}*") if found.is_file()]
    return used


def files_used(script: str) -> set[Path]:
    used, pending = set(), [ROOT / "workflow" / "scripts" / f"{script}.py"]
    while pending:
        if (file := pending.pop()) not in used:
            used.add(file)
            pending += _direct_uses(file)
    return used


@cache
def _digest(file: Path) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def fingerprint(script: str) -> str:
    digests = sorted(map(_digest, [*files_used(script), ROOT / "envs" / "requirements.txt"]))
    return hashlib.sha256(repr((digests, installed_versions())).encode()).hexdigest()[:16]
