"""Errors that stop a study, and parts of their messages."""

import difflib
import re
import sys
from collections.abc import Iterable

# `scrflow run` picks the lines that start so out of the workflow's output.
ERROR_PREFIX = "scrflow error: "
CURRENT_PREFIX = "scrflow current: "
LOADED_PREFIX = "scrflow loaded: "
# A line of a message that is YAML to paste, and so is shown with nothing before it.
YAML_LINE = re.compile(r"  |\w+:$")
DISK_FULL = "The disk is full. Make room, then run again."
MEMORY_ADVICE = "Run with fewer --cores, lower `draws`, or free some memory."


class ScrflowError(ValueError):
    """Input that cannot be used. The message names the place and the mend."""


class ScrflowWarning(UserWarning):
    """A fallback that a study's report would declare."""


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items joined by commas, cut short after `most`."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def plain_number(value: float, format_spec: str = ",.10g") -> str:
    """As the format has it, but a large amount in full instead of with an exponent."""
    text = format(value, format_spec)
    # Beyond this a float has no exact units, and the figure is no amount.
    return f"{value:,.0f}" if "e+" in text and abs(value) < 1e18 else text


def suggestion(given: str, valid: Iterable[str]) -> str:
    """A sentence that offers the nearest valid name, or else lists the valid ones."""
    names = {name.casefold(): name for name in valid}
    nearest = difflib.get_close_matches(given.casefold(), names, n=1)
    if nearest:
        return f"Did you mean '{names[nearest[0]]}'?"
    return f"Choose from: {listing(names.values(), most=30)}."


def disk_advice(error: OSError) -> str:
    return f"{error}. Check that the disk has room and the folder can be written to."


def tell_error(message: str, study: str | None = None) -> None:
    """From within the workflow to the console."""
    owner = f"{study}: " if study else ""
    for line in message.splitlines():
        prefix = ERROR_PREFIX if YAML_LINE.match(line) else ERROR_PREFIX + owner
        # In one write, so that another job's output cannot come between.
        sys.stderr.write(f"{prefix}{line}\n")
    sys.stderr.flush()
