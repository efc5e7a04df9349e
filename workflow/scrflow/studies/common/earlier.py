"""The `earlier` key: which files of an earlier result count, and whether it can be compared."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, warning
from scrflow.core.units import split_unit
from scrflow.data.sources.registry import default_unit
from scrflow.report.document import Provenance

# All that a move is computed from, beside provenance.json. Each kind has some of them.
MOVE_TABLES = ("capital", "panel", "triangles", "segments", "calibration", "premium")
MODEL_FILE = "model.json"
# Keys that change no figure.
PRESENTATION = ("title", "language", "figures")


def earlier_files(earlier: str | None) -> list[Path]:
    if earlier is None:
        return []
    names = ["provenance.json", MODEL_FILE, *(f"{table}.csv" for table in MOVE_TABLES)]
    return [file for name in names if (file := Path(earlier, name).expanduser()).is_file()]


def without_presentation(provenance: Provenance) -> Provenance:
    """So that a new title or language does not compute the move again."""
    keys = {key: value for key, value in provenance["settings"].items() if key not in PRESENTATION}
    return {**provenance, "settings": keys}


def unit_of(keys: Mapping[str, Any]) -> str | None:
    """From a study's keys as provenance.json has them."""
    source = (keys.get("data") or {}).get("source")
    return keys.get("unit") or (default_unit(source) if source else None)


def unit_factor(earlier: Provenance, current: Provenance) -> float:
    """What turns the earlier amounts into today's unit. Refuses results that do not compare."""
    old_kind, new_kind = earlier["settings"]["model"], current["settings"]["model"]
    if old_kind != new_kind:
        raise ScrflowError(
            f"The earlier result is of a {old_kind} study, and this one is {new_kind}. Give an "
            "earlier result of the same kind."
        )
    old, new = unit_of(earlier["settings"]), unit_of(current["settings"])
    if not old or not new:
        return 1.0
    (old_scale, old_currency), (new_scale, new_currency) = split_unit(old), split_unit(new)
    if old_currency and new_currency and old_currency.casefold() != new_currency.casefold():
        raise ScrflowError(
            f"The earlier result is in {old}, and this one in {new}. Only a change of scale is "
            "converted: give an earlier result in the same currency."
        )
    return old_scale / new_scale


def comparison_notices(earlier: Provenance, current: Provenance) -> list[Notice]:
    notices = []
    old, new = unit_of(earlier["settings"]), unit_of(current["settings"])
    if bool(old) != bool(new):
        notices.append(
            warning(
                "move_unit_assumed",
                "Only one of the earlier result and this one states its `unit`. The move takes "
                "both to be in {unit}.",
                unit=old or new,
            )
        )
    if earlier["synthetic"] and not current["synthetic"]:
        notices.append(
            warning(
                "move_from_synthetic",
                "The earlier result rests on synthetic data, so the move describes no real change.",
            )
        )
    return notices
