"""A report's content, free of markup, for the page, the workbook and the command line."""

from dataclasses import dataclass, field
from typing import Any, Literal

from typing_extensions import TypedDict

from scrflow.core.notices import ENTITY_LEFT_OUT, Notice, distinct_texts

SYNTHETIC_WARNING = "Synthetic data: these figures describe no real company or market."


@dataclass(frozen=True)
class Text:
    text: str
    kind: Literal["text"] = "text"


@dataclass(frozen=True)
class Heading:
    text: str
    kind: Literal["heading"] = "heading"


@dataclass(frozen=True)
class Table:
    """A `folded` table is for look-up, and opens on a click."""

    caption: str
    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    folded: bool = False
    kind: Literal["table"] = "table"


@dataclass(frozen=True)
class Pictures:
    """The place of the figures that were drawn of an entity on a topic."""

    entity: str
    topic: str
    kind: Literal["pictures"] = "pictures"


@dataclass(frozen=True)
class Picture:
    entity: str
    topic: str
    file: str
    caption: str


Block = Text | Heading | Table | Pictures


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    detail: str


@dataclass(frozen=True)
class SummaryFigure:
    """A number for the workbook's summary. Amounts are in the data's unit, ratios are fractions."""

    entity: str
    label: str
    value: float
    unit: str
    is_ratio: bool = False
    low: float | None = None
    high: float | None = None
    mc_error: float | None = None


@dataclass(frozen=True)
class Sheet:
    """A form for the workbook alone. `titles` explain the codes in its `header`."""

    name: str
    header: list[str]
    titles: list[str]
    rows: list[list[str | float | None]]


@dataclass(frozen=True)
class Document:
    """`headline` is a line for each main result; `opening` fills the first screen."""

    subtitle: str
    headline: list[str]
    key_figures: list[KeyFigure]
    opening: list[Block]
    sections: list[Section]
    notices: list[Notice] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    figures: list[SummaryFigure] = field(default_factory=list)
    scope: str = ""
    language: str = "en"


@dataclass(frozen=True)
class Summary:
    study: str
    title: str
    subtitle: str
    synthetic: bool
    headline: list[str]
    warnings: list[str]
    essential_warnings: int  # so many of the first must be shown, however little room there is


class Provenance(TypedDict):
    """What a study's results were made from, as in provenance.json."""

    study: str
    synthetic: bool
    inputs: dict[str, str]  # each file's SHA-256
    settings: dict[str, Any]  # all the keys of the study's kind
    versions: dict[str, str]


def summarise(document: Document, provenance: Provenance) -> Summary:
    name, synthetic = provenance["study"], provenance["synthetic"]
    left_out = [notice for notice in document.notices if notice.kind == ENTITY_LEFT_OUT]
    first = [SYNTHETIC_WARNING] if synthetic else []
    return Summary(
        study=name,
        title=provenance["settings"]["title"] or name,
        subtitle=document.subtitle,
        synthetic=synthetic,
        headline=document.headline,
        warnings=first + distinct_texts(left_out + document.notices, "warning"),
        essential_warnings=len(first) + len(left_out),
    )
