"""A checksum of all the code that a rule runs.

Snakemake watches a rule's script but not what the script imports, so each rule carries this
checksum as a parameter.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from platform import python_version

from scrflow.core.resources import PACKAGE, ROOT
from scrflow.pipeline.checksums import digest, file_checksum

IMPORT = re.compile(r"^\s*from (scrflow[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# The literal start of a resource's name: "calibrations/{name}.yaml" uses all of that folder.
RESOURCE = re.compile(r'(?:read_resource|resource_path)\(\s*f?"([^"{]+)')
PINS = ROOT / "envs" / "requirements.txt"
# Snakemake, the libraries that jobs import, and all that those require. A test keeps this whole.
LIBRARIES = (
    "annotated-types array-api-compat babel chainladder cloudpickle contourpy cycler cython dill "
    "fonttools formulaic interface-meta jinja2 joblib kiwisolver llvmlite markupsafe matplotlib "
    "narwhals networkx numba numpy packaging pandas patsy pillow pmdarima pydantic pydantic-core "
    "pydot pyparsing python-calamine python-dateutil pyvinecopulib pyyaml scikit-learn scipy "
    "snakemake sparse statsmodels threadpoolctl typing-extensions typing-inspection tzdata wrapt "
    "xlrd xlsxwriter"
).split()


@cache
def installed_versions() -> dict[str, str]:
    versions = {"python": python_version()}
    for name in LIBRARIES:
        # Another release of a library may do without one of these.
        with suppress(PackageNotFoundError):
            versions[name] = version(name)
    return versions


def _module_file(module: str) -> Path:
    path = PACKAGE.joinpath(*module.split(".")[1:])
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _direct_uses(file: Path) -> list[Path]:
    if file.suffix != ".py":
        return []
    source = file.read_text(encoding="utf-8")
    used = []
    for module, names in IMPORT.findall(source):
        used.append(_module_file(module))
        if used[-1].name == "__init__.py":
            submodules = (_module_file(f"{module}.{name}") for name in re.findall(r"\w+", names))
            used += filter(Path.is_file, submodules)
    for name in RESOURCE.findall(source):
        for found in (ROOT / "resources").glob(f"{name}*"):
            used += filter(Path.is_file, [found, *found.rglob("*")])
    return used


def files_used(script: str, *modules: str) -> set[Path]:
    """`modules` are those that the script loads by name."""
    used = set()
    pending = [ROOT / "workflow" / "scripts" / f"{script}.py", *map(_module_file, modules)]
    # The package itself imports its version.
    pending.append(PACKAGE / "core" / "version.py")
    while pending:
        if (file := pending.pop()) not in used:
            used.add(file)
            pending += _direct_uses(file)
    return used


@cache
def fingerprint(script: str, *modules: str) -> str:
    return digest([_checksum_of({*files_used(script, *modules), PINS}), installed_versions()])


@cache
def code_files() -> frozenset[Path]:
    """All that can shape a result: the rules, the scripts, the library and its resources."""
    workflow = ROOT / "workflow"
    library = {file for file in PACKAGE.rglob("*.py") if file.parent != PACKAGE / "cli"}
    sources = library | set(workflow.glob("scripts/*.py"))
    used = {file for source in sources for file in _direct_uses(source)}
    return frozenset({*sources, *used, *workflow.glob("rules/**/*.smk"), ROOT / "Snakefile", PINS})


def code_checksum() -> str:
    return _checksum_of(code_files())


def _checksum_of(files: Iterable[Path]) -> str:
    return digest(sorted(f"{file.name} {file_checksum(file)}" for file in files))
