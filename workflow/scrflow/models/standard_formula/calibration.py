"""Calibrations: shipped ones, each built on an earlier one, and the user's own on top."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import JsonValue

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.phrases import phrase, resource_phrase
from scrflow.core.resources import read_resource, resource_path
from scrflow.core.schema import validated
from scrflow.core.yaml_files import merged
from scrflow.models.standard_formula.figures import RegulatoryFigures

# Used where no date says which calibration is in force.
FALLBACK = "2020"
ABOUT_A_PROVISION = ("article", "verified", "applies_from")
# The name of a shipped calibration, or the user's figures over one.
NameOrFigures = str | dict[str, JsonValue]


@dataclass(frozen=True)
class Source:
    article: str
    verified: str


@dataclass(frozen=True)
class Calibration:
    """`sources` has an entry for each figure, under its dotted path."""

    name: str
    title: str
    figures: RegulatoryFigures
    sources: dict[str, Source]


def shipped_calibrations() -> list[str]:
    return sorted(file.stem for file in resource_path("calibrations/").glob("*.yaml"))


def calibration_in_force(day: datetime.date) -> str:
    starts = {name: _file(name).get("applies_from") for name in shipped_calibrations()}
    begun = [(start, name) for name, start in starts.items() if start and start <= day]
    return max(begun)[1] if begun else FALLBACK


def load_calibration(
    choice: NameOrFigures, place: str = "`calibration`", day: datetime.date | None = None
) -> Calibration:
    """A shipped calibration by name, or the user's figures over the one they are `based_on`.

    With a `day`, its own provisions that began later are left out.
    """
    if isinstance(choice, str):
        name, provisions = choice, _provisions(choice, day)
        title = resource_phrase(_file(choice)["title"])
    else:
        changes = dict(choice)
        base, name = str(changes.pop("based_on", FALLBACK)), str(changes.pop("name", "own"))
        if base not in shipped_calibrations():
            hint = suggestion(base, shipped_calibrations())
            raise ScrflowError(f"{place}: `based_on` cannot be '{base}'. {hint}")
        title = phrase("Own figures over the calibration {base}", base=base)
        provisions = [
            *_provisions(base, day),
            {"article": "own figure", "verified": "user", **changes},
        ]
    figures: dict[str, Any] = {}
    sources: dict[str, Source] = {}
    for provision in provisions:
        values = {key: v for key, v in provision.items() if key not in ABOUT_A_PROVISION}
        figures = merged(figures, values)
        source = Source(provision["article"], provision["verified"])
        sources |= {path: source for path, _ in leaves(values)}
    return Calibration(name, title, validated(RegulatoryFigures, figures, place), sources)


def leaves(figures: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of a nested mapping, under its dotted path."""
    for key, value in figures.items():
        if isinstance(value, Mapping):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _file(name: str) -> dict[str, Any]:
    return read_resource(f"calibrations/{name}.yaml")


def _provisions(name: str, day: datetime.date | None = None) -> list[dict[str, Any]]:
    base = _file(name).get("based_on")
    begun = [p for p in _file(name)["provisions"] if not day or p.get("applies_from", day) <= day]
    return (_provisions(base) if base else []) + begun
