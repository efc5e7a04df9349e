"""A report's content, free of markup, for the page, the workbook and the command line."""

from dataclasses import dataclass, field
from typing import Any, Literal

from typing_extensions import TypedDict

from scrflow.core.notices import ENTITY_LEFT_OUT, Notice
from scrflow.core.phrases import phrase
from scrflow.report.language import ENGLISH, notice_text, speaking, translated

SYNTHETIC_WARNING = phrase("Synthetic data: these figures describe no real company or market.")
MOST_THINGS_TO_KNOW = 5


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
    """A `folded` table is for look-up, and opens on a click.

    One with `sort_keys`, a number or None for each cell, is sorted by a click on its header.
    """

    caption: str
    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    folded: bool = False
    sort_keys: list[list[float | None]] = field(default_factory=list)
    kind: Literal["table"] = "table"


@dataclass(frozen=True)
class Items:
    texts: list[str]
    kind: Literal["items"] = "items"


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


Block = Text | Heading | Table | Items | Pictures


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
class Concern:
    """Warnings that say the same thing: `text` for a board member, `details` for a validator."""

    text: str
    details: list[str]
    bears_on_headline: bool = True


@dataclass(frozen=True)
class Sheet:
    """A form for the workbook alone. `titles` explain the codes in its `header`."""

    name: str
    header: list[str]
    titles: list[str]
    rows: list[list[str | float | None]]


@dataclass(frozen=True)
class SummaryFigure:
    """For the workbook: an amount in the data's unit, or a ratio as a fraction."""

    entity: str
    label: str
    value: float
    unit: str
    is_ratio: bool = False
    low: float | None = None
    high: float | None = None
    mc_error: float | None = None


@dataclass(frozen=True)
class Document:
    """The board paper and, in `sections`, the evidence. `headline` has a line for each entity."""

    subtitle: str
    headline: list[str]
    key_figures: list[KeyFigure]
    opening: list[Block]  # the board paper's tables and pictures
    sections: list[Section]
    notices: list[Notice] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    answer: str = ""
    scope: str = ""
    certainty: str = ""
    concerns: list[Concern] = field(default_factory=list)  # the gravest first
    figures: list[SummaryFigure] = field(default_factory=list)
    language: str = ENGLISH

    @property
    def things_to_know(self) -> list[str]:
        texts = [concern.text for concern in self.concerns if concern.bears_on_headline]
        return texts[:MOST_THINGS_TO_KNOW]


@dataclass(frozen=True)
class Summary:
    study: str
    title: str
    subtitle: str
    synthetic: bool
    headline: list[str]
    warnings: list[str]
    essential_warnings: int  # so many of the first stand on the board paper
    language: str = ENGLISH
    left_out: list[str] = field(default_factory=list)  # each entity without a result, and why


class Provenance(TypedDict):
    """What a study's results were made from, as in provenance.json."""

    study: str
    synthetic: bool
    inputs: dict[str, str]  # each file's SHA-256
    settings: dict[str, Any]  # all the keys of the study's kind
    versions: dict[str, str]


def summarise(document: Document, provenance: Provenance) -> Summary:
    name, synthetic = provenance["study"], provenance["synthetic"]
    with speaking(document.language):
        essential = [translated(SYNTHETIC_WARNING)] if synthetic else []
        left_out = [notice_text(each) for each in document.notices if each.kind == ENTITY_LEFT_OUT]
    essential += document.things_to_know
    others = [concern.text for concern in document.concerns if concern.text not in essential]
    return Summary(
        study=name,
        title=provenance["settings"]["title"] or name,
        subtitle=document.subtitle,
        synthetic=synthetic,
        headline=document.headline,
        warnings=essential + others,
        essential_warnings=len(essential),
        language=document.language,
        left_out=left_out,
    )
