"""The `data` key of a study that reads a panel."""

import codecs
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.periods import Period
from scrflow.core.schema import Name, Settings, one_or_more
from scrflow.data.parsing.periods import parse_periods
from scrflow.data.sources.source_files import SourceFiles, find_source_files

Slice = dict[str, Any]
UNITS = {"tsb": "TRY", "eiopa": "million EUR", "schedule_p": "thousand USD"}
GENERATED_SOURCES = {"turkey_market": "tsb", "turkey_motor": "tsb", "spain_accounts": "dgsfp"}
TABLE_KEYS = ("columns", "sheet", "encoding", "decimal", "date_order")
# The keys that each source's reader takes. Any other would be ignored, so it is refused.
READER_KEYS = {
    "table": (*TABLE_KEYS, "measure", "ratios", "negate"),
    "tsb": ("decimal", "basis", "unexpired_risk"),
    "dgsfp": ("encoding", "decimal", "labels", "branches"),
    "eiopa": TABLE_KEYS,
    "schedule_p": (),
}


def _period(text: str) -> str:
    try:
        return str(parse_periods([text], str)[0])
    except ScrflowError:
        raise ValueError("write a period as 2019, 2019Q4 or 2019-12") from None


def _encoding(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
    except LookupError:
        raise ValueError("name an encoding such as utf-8, cp1254 or cp1252") from None
    return codecs.lookup(name).name


PeriodText = Annotated[str, AfterValidator(_period)]
Amount = Literal["earned_premium", "incurred_losses", "expenses", "other_expenses"]
Cost = Literal["incurred_losses", "expenses", "paid_losses", "outstanding_claims", "other_expenses"]


class TableSettings(Settings):
    columns: dict[str, Name] = {}
    """`{our name: the file's header}`, for headers that are not recognised."""
    sheet: Name | None = None
    """Read only this sheet; by default all visible sheets that hold such a table."""
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    """Of text files that are neither Unicode nor Windows-1254 or -1252."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the figures leave it open."""
    date_order: Literal["day_first", "month_first"] | None = None
    """The order in dates such as 03/04/2019, where the column leaves it open."""


class TableFile(TableSettings):
    path: str
    """The file, relative to the project folder."""

    @property
    def paths(self) -> list[Path]:
        return find_source_files("table", self.path).paths or [Path(self.path)]


OptionalTable = Annotated[
    TableFile | None,
    BeforeValidator(lambda given: {"path": given} if isinstance(given, str) else given),
]


class DeflateSettings(TableSettings):
    path: str
    """INE's download of consumer prices, or a table of period and index."""
    base: PeriodText | None = None
    """The period or year whose prices are used; by default the data's last period."""


class DataSettings(TableSettings):
    source: Literal["table", "tsb", "dgsfp", "eiopa", "schedule_p"]
    """The reader: see [data sources](data.md)."""
    path: str | None = None
    """A file, a folder or a glob, relative to the project folder."""
    cumulative: bool | None = None
    """Whether flows run from 1 January: by default false for `table`, true for public sources."""
    start: PeriodText | None = None
    """First period to use."""
    end: PeriodText | None = None
    """Last period to use."""
    groups: dict[Name, Annotated[list[Name], BeforeValidator(one_or_more)]] = {}
    """`{name: [entities to sum]}`; `{name: others}` sums all that are not named elsewhere."""
    deflate: DeflateSettings | None = None
    measure: Literal["loss_ratio", "earned_premium", "incurred_losses"] | None = None
    """`table`: what a wide table holds, where neither sheet, title nor file name says it."""
    ratios: Literal["fraction", "percent"] | None = None
    """`table`: how ready-made loss ratios are written, where their size leaves it open."""
    negate: Annotated[list[Cost], BeforeValidator(one_or_more)] = []
    """`table`: the columns in which costs are written as negative amounts."""
    basis: Literal["net", "gross"] = "net"
    """`tsb`: net or gross of reinsurance."""
    unexpired_risk: bool = True
    """`tsb`: whether earned premium includes the change in the unexpired-risk provision."""
    labels: dict[Amount, str] = {}
    """`dgsfp`: `{our name: the file's label}`, for labels that are not recognised."""
    branches: dict[Name, Name] = {}
    """`dgsfp`: `{branch: line}` over the shipped mapping; the line `skip` leaves a branch out."""
    if_missing: str | None = None
    """Skip the study with this advice while `path` holds no files, instead of failing."""
    generate: Literal["turkey_market", "turkey_motor", "spain_accounts"] | None = None
    """Read synthetic files from this generator instead of `path`."""

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        if (self.path is None) != (self.source == "schedule_p" or self.generate is not None):
            raise ValueError("give `path`, unless the source is schedule_p or `generate` is set")
        if self.generate and GENERATED_SOURCES[self.generate] != self.source:
            raise ValueError(f"{self.generate} needs `source: {GENERATED_SOURCES[self.generate]}`")
        foreign = {key for keys in READER_KEYS.values() for key in keys} & self.model_fields_set
        if foreign := foreign - set(READER_KEYS[self.source]):
            raise ValueError(f"the source {self.source} does not use {listing(sorted(foreign))}")
        start, end = (Period.parse(text) if text else None for text in (self.start, self.end))
        if start and end and start.first_day >= end.day_after:
            raise ValueError("`start` is after `end`")
        return self

    @cached_property
    def files(self) -> SourceFiles:
        return SourceFiles([], {}) if self.generate else find_source_files(self.source, self.path)

    def input_files(self) -> list[Path]:
        if not self.files.paths and not self.generate:
            others = [name for names in self.files.passed_over.values() for name in names]
            hint = f" Passed over: {listing(others)}." if others else ""
            raise ScrflowError(
                f"`data.path`: no file to read at '{self.path}', counted from the project folder. "
                f"Put the data there, or correct the path.{hint}"
            )
        return self.files.paths + self.index_files()

    def index_files(self) -> list[Path]:
        return [Path(self.deflate.path).expanduser()] if self.deflate else []

    def for_reader(self, volumes_given: bool) -> Slice:
        settings = self.model_dump(include={"source", *READER_KEYS[self.source]})
        if self.source == "table":
            settings["volumes_given"] = volumes_given
        return settings

    def for_panel(
        self, entities: list[str] | None, lines: list[str] | None, volumes: dict[str, float]
    ) -> Slice:
        groups = {
            name: "others" if keys == ["others"] else keys for name, keys in self.groups.items()
        }
        return self.model_dump(include={"source", "start", "end", "deflate"}) | {
            "cumulative": self.source != "table" if self.cumulative is None else self.cumulative,
            "entities": entities,
            "groups": groups,
            "lines": None if lines is None else sorted(lines),
            "volumes": volumes,
            "passed_over": self.files.passed_over,
        }
