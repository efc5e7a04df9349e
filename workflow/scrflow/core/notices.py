"""What a report must say beside its figures: fallbacks, doubts and things that were left out."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from string import Formatter
from typing import Annotated, Literal, TypeVar

from pydantic import Field

from scrflow.core.errors import ScrflowError, ScrflowWarning, listing, plain_number

Done = TypeVar("Done")
Severity = Literal["warning", "note"]
Argument = bool | int | float | str | list[str] | None
# The kind of the warning that an entity has no results, which comes before all others.
ENTITY_LEFT_OUT = "entity_left_out"


@dataclass(frozen=True)
class Notice:
    """A warning stands on the report's first screen; a note stands with the data.

    `kind` tells notices apart, whatever their wording. `text` is `template` filled with `entity`,
    `line`, `method` and `arguments`. Those of format version 1 have only severity and text.
    """

    # Stored under the name that it has had since format version 1.
    severity: Annotated[Severity, Field(alias="level")]
    text: str
    kind: str = "unclassified"
    entity: str | None = None
    line: str | None = None
    method: str | None = None
    template: str = ""
    arguments: Mapping[str, Argument] = field(default_factory=dict, compare=False)


class _ListingFormatter(Formatter):
    """Shows a list as `listing` does; `{names:30}` shows up to 30 of them."""

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, list):
            return listing(value, int(format_spec)) if format_spec else listing(value)
        if isinstance(value, float):
            return plain_number(value, format_spec)
        return format(value, format_spec)


def _notice(
    severity: Severity,
    kind: str,
    template: str,
    /,
    *,
    entity: str | None = None,
    line: str | None = None,
    method: str | None = None,
    **arguments: object,
) -> Notice:
    """`template` must be a literal, so that it can be translated and users' text stays text."""
    plain = {name: _plain(value) for name, value in arguments.items()}
    text = _ListingFormatter().format(template, entity=entity, line=line, method=method, **plain)
    return Notice(severity, text, kind, entity, line, method, template, plain)


warning = partial(_notice, "warning")
note = partial(_notice, "note")


def _plain(value: object) -> Argument:
    """As JSON can hold it."""
    if hasattr(value, "tolist"):  # a number or array of numpy or pandas
        value = value.tolist()
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Iterable):
        return [str(item) for item in value]
    return str(value)


def warn_of(notices: Iterable[Notice]) -> None:
    """For calls from Python that have no report."""
    for notice in notices:
        warnings.warn(notice.text, ScrflowWarning, stacklevel=3)


def distinct_texts(notices: Iterable[Notice], severity: Severity) -> list[str]:
    """Several entities may have the same to say."""
    return list(dict.fromkeys(notice.text for notice in notices if notice.severity == severity))


def each_entity_apart(
    entities: Iterable[str], work: Callable[[str], Done], notices: list[Notice]
) -> dict[str, Done]:
    """An entity that cannot be modelled is left out with a warning, unless none can be."""
    done, failed = {}, {}
    for entity in entities:
        try:
            done[entity] = work(entity)
        except ScrflowError as error:
            failed[entity] = error
    if failed and not done:
        raise next(iter(failed.values()))
    notices += [
        warning(ENTITY_LEFT_OUT, "{entity} is left out: {reason}", entity=entity, reason=error)
        for entity, error in failed.items()
    ]
    return done
