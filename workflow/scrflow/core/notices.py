"""What a report must say beside its figures: fallbacks, doubts and things that were left out."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Literal, TypeVar

from pydantic import Field

from scrflow.core.errors import ScrflowError, ScrflowWarning
from scrflow.core.phrases import Argument, Wording, as_arguments

Done = TypeVar("Done")
Severity = Literal["warning", "note"]
# The kind of the warning that an entity has no results, which comes before all others.
ENTITY_LEFT_OUT = "entity_left_out"


@dataclass(frozen=True)
class Notice:
    """A warning is ranked, and the gravest reach the board paper; a note stands with the data.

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

    @property
    def wording(self) -> Wording:
        about = {"entity": self.entity, "line": self.line, "method": self.method}
        return Wording(self.template, {**about, **self.arguments})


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
    plain = as_arguments(arguments)
    text = str(Wording(template, {"entity": entity, "line": line, "method": method, **plain}))
    return Notice(severity, text, kind, entity, line, method, template, plain)


warning = partial(_notice, "warning")
note = partial(_notice, "note")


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
