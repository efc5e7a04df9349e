"""Brings the catalogues up to date with the code: `make messages`.

A new or reworded message gets an empty translation, which a test refuses.
"""

import ast
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml
from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po
from jinja2 import Environment
from jinja2.ext import extract_from_ast

FOLDER = Path(__file__).parent
ROOT = FOLDER.parents[1]
# Which argument of each function is its template.
TEMPLATE_POSITIONS = {"say": 0, "phrase": 0, "warning": 1, "note": 1}


def messages() -> dict[str, str]:
    """Each template, with the first file that has it."""
    found: dict[str, str] = {}
    for file in sorted((ROOT / "workflow").rglob("*.py")):
        for template in _in_python(file):
            found.setdefault(template, file.relative_to(ROOT).as_posix())
    for file in sorted((ROOT / "resources/templates").glob("*.html")):
        page = Environment().parse(file.read_text(encoding="utf-8"))
        for _, _, strings in extract_from_ast(page, ["say"], babel_style=False):
            found.setdefault(str(strings and strings[0]), file.relative_to(ROOT).as_posix())
    for name, text in _in_resources():
        found.setdefault(text, f"resources/{name}")
    return found


def _in_resources() -> Iterator[tuple[str, str]]:
    """What the code passes to `resource_phrase`, each with its file."""

    def read(name: str) -> Any:
        return yaml.safe_load((ROOT / "resources" / name).read_text(encoding="utf-8"))

    for file in sorted((ROOT / "resources/calibrations").glob("*.yaml")):
        name = f"calibrations/{file.name}"
        yield name, read(name)["title"]
    name = "catastrophe/regions.yaml"
    for countries in read(name)["not_iso"].values():
        yield from ((name, country) for country in countries)


def _in_python(file: Path) -> Iterator[str]:
    """Babel's own extractor misses calls within f-strings, and passes over what is no literal."""
    nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
    imported = {node.name for node in nodes if isinstance(node, ast.alias)}
    defined = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    if file.name == "notices.py":
        defined |= {"warning", "note"}
    for node in nodes:
        if not (isinstance(node, ast.Call) and isinstance(node.func, ast.Name)):
            continue
        if node.func.id in TEMPLATE_POSITIONS and node.func.id in imported | defined:
            template = node.args[TEMPLATE_POSITIONS[node.func.id]]
            if not (isinstance(template, ast.Constant) and isinstance(template.value, str)):
                raise ValueError(f"{file}:{node.lineno}: the template must be a literal.")
            yield template.value


def update(path: Path) -> None:
    with path.open("rb") as file:
        catalogue = read_po(file)
    wanted = Catalog(creation_date=catalogue.creation_date)
    for template, source in messages().items():
        wanted.add(template, locations=[(source, 0)])
    catalogue.update(wanted, no_fuzzy_matching=True)
    for message in catalogue:
        # A per cent sign is no placeholder here.
        message.flags -= {"python-format", "python-brace-format"}
    with path.open("wb") as file:
        write_po(file, catalogue, width=100, ignore_obsolete=True)


if __name__ == "__main__":
    for each in sorted(FOLDER.glob("*.po")):
        update(each)
