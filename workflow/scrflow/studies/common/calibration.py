"""The `calibration` key: a shipped name, a file of the user's own figures, or those figures."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Discriminator, Tag

from scrflow.core.errors import suggestion
from scrflow.core.yaml_files import read_yaml
from scrflow.models.standard_formula.calibration import (
    NameOrFigures,
    load_calibration,
    shipped_calibrations,
)


def _is_file(choice: object) -> bool:
    return isinstance(choice, str) and choice.lower().endswith((".yaml", ".yml"))


def _check_name(choice: NameOrFigures) -> NameOrFigures:
    if isinstance(choice, str) and not _is_file(choice) and choice not in shipped_calibrations():
        hint = suggestion(choice, shipped_calibrations())
        raise ValueError(f"no such calibration, and no path of a .yaml file. {hint}")
    return choice


CalibrationChoice = Annotated[
    Annotated[str, Tag("[name]")] | Annotated[dict[str, Any], Tag("[figures]")],
    Discriminator(lambda choice: "[figures]" if isinstance(choice, dict) else "[name]"),
    AfterValidator(_check_name),
]


def calibration_files(choices: Iterable[NameOrFigures | None]) -> list[Path]:
    return [Path(str(choice)).expanduser() for choice in choices if _is_file(choice)]


def resolve_calibration(choice: NameOrFigures | None) -> NameOrFigures | None:
    """A shipped name, or the user's figures themselves, checked."""
    place = "`calibration`"
    if isinstance(choice, str) and _is_file(choice):
        place, path = choice, Path(choice).expanduser()
        choice = {"name": path.stem} | read_yaml(path, place)
    if isinstance(choice, dict):
        load_calibration(choice, place)
    return choice
