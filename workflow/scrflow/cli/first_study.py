"""The commented study that `scrflow init` writes, and the sheets that it reads."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from scrflow.cli.example_workbook import MADE_UP, example_sheets
from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.resources import resource_path
from scrflow.core.yaml_files import read_yaml
from scrflow.data.formats.files import read_sheets
from scrflow.data.parsing.triangle_settings import TriangleFile
from scrflow.data.parsing.triangles import read_triangles
from scrflow.data.sources.registry import guess_source
from scrflow.studies.study_files import STUDIES

EXAMPLE = "resources/company.xlsx"
# The year after the example's triangles end.
EXAMPLE_FIRST_YEAR = 2026
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


@dataclass(frozen=True)
class Reads:
    """The sheets of a kind of study. A file whose sheets have other names is taken for `main`."""

    main: str
    needed: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def sheets(self) -> tuple[str, ...]:
        return self.needed + self.optional


READS = {
    "premium_risk": Reads("history", ("history",)),
    "underwriting_risk": Reads("triangles", ("triangles",), ("yield_curve",)),
    "standard_formula": Reads(
        "volumes",
        ("volumes",),
        ("holdings", "cash_flows", "yield_curve", "counterparties", "exposures"),
    ),
    "dfa": Reads("triangles", ("lines", "balance_sheet"), ("triangles",)),
}


@dataclass(frozen=True)
class Place:
    """Where a table is. `path` counts from the project folder."""

    path: str
    sheet: str | None = None
    made_up: bool = False


def readers() -> dict[str, list[str]]:
    """The kinds of study that read each sheet."""
    return {
        name: [model for model, reads in READS.items() if name in reads.sheets]
        for name in example_sheets()
    }


def sheets_in(directory: Path, path: str) -> dict[str, Place]:
    """The tables of the example that a workbook has, known by their sheets' names."""
    file = directory / Path(path).expanduser()
    if not file.is_file() or file.suffix.lower() not in WORKBOOK_SUFFIXES:
        return {}
    sheets = {fold(sheet.name): sheet for sheet in read_sheets(file) if not sheet.hidden}
    places = {}
    for name, about in example_sheets().items():
        for spelling in (name, *about["names"]):
            if sheet := sheets.get(fold(spelling)):
                made_up = bool(sheet.rows) and MADE_UP in sheet.texts(0)
                places[name] = Place(path, sheet.name, made_up)
                break
    return places


def project_workbook(directory: Path, model: str) -> str:
    """A workbook that the project's studies read and that suits this kind; or the example."""
    for study in sorted((directory / STUDIES).glob("[!.]*.y*ml")):
        for path in _texts(read_yaml(study, study.as_posix())):
            is_workbook = path.lower().endswith(WORKBOOK_SUFFIXES)
            if is_workbook and set(READS[model].needed) <= set(sheets_in(directory, path)):
                return path
    return EXAMPLE


def _texts(keys: object) -> Iterator[str]:
    if isinstance(keys, str):
        yield keys
    elif isinstance(keys, dict):
        for value in keys.values():
            yield from _texts(value)


def study_text(directory: Path, model: str, places: Mapping[str, Place]) -> str:
    """An optional table that has no place is written as a comment."""
    first = next(places[name] for name in READS[model].sheets if name in places)

    def table(name: str) -> str:
        place = places.get(name, Place("resources/my-workbook.xlsx", name))
        sheet = f", sheet: {_quoted(place.sheet)}" if place.sheet else ""
        return f"{{path: {_quoted(place.path)}{sheet}}}"

    templates = Environment(
        loader=FileSystemLoader(resource_path("start/")),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["quoted"] = _quoted
    reads_panel = model == "premium_risk" and not first.sheet
    return templates.get_template(f"{model}.yaml.jinja").render(
        model=model,
        places=places,
        table=table,
        off=lambda name: "" if name in places else "# ",
        synthetic=any(place.made_up for place in places.values()),
        source=guess_source(directory / first.path) if reads_panel else "table",
        first_year=_first_year(directory, places.get("triangles")) if model == "dfa" else None,
    )


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _first_year(directory: Path, triangles: Place | None) -> int:
    """A first setting only: `scrflow check` says what is wrong with the triangles."""
    if triangles is None:
        return EXAMPLE_FIRST_YEAR
    file = TriangleFile(path=str(directory / triangles.path), sheet=triangles.sheet)
    try:
        return max(each.origins[-1] for each in read_triangles(file, [], figures=["paid"])) + 1
    except ScrflowError:
        return EXAMPLE_FIRST_YEAR
