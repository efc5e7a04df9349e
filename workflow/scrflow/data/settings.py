"""The `data` key of a study that reads a panel."""

import datetime
from functools import cached_property
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, model_validator

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import Notice
from scrflow.core.periods import Period
from scrflow.core.schema import Name, StepSettings, one_or_more
from scrflow.data.downloads.register import OWN_ADDRESS, Download, WebAddress
from scrflow.data.formats.paths import FoundFiles
from scrflow.data.parsing.periods import parse_periods
from scrflow.data.parsing.table_settings import OptionalTable, TableFile, TableSettings
from scrflow.data.sources.extract import ONLY_LINE
from scrflow.data.sources.registry import SOURCES
from scrflow.data.sources.source import ReaderSettings
from scrflow.data.sources.source_files import find_source_files

__all__ = ["DataSettings", "OptionalTable", "PanelSettings", "TableFile", "TableSettings"]
# The source in whose layout each generator writes.
GENERATED_SOURCES = {"turkey_market": "tsb", "turkey_motor": "tsb", "spain_accounts": "dgsfp"}


def _period(text: str) -> str:
    try:
        return str(parse_periods([text], str)[0])
    except ScrflowError:
        raise ValueError("write a period as 2019, 2019Q4 or 2019-12") from None


PeriodText = Annotated[str, AfterValidator(_period)]
Amount = Literal["earned_premium", "incurred_losses", "expenses", "other_expenses"]
OtherLines = Literal["keep", "drop"]
Cost = Literal["incurred_losses", "expenses", "paid_losses", "outstanding_claims", "other_expenses"]


class DeflateSettings(TableSettings):
    path: str
    """INE's download of consumer prices, or a table of period and index."""
    base: PeriodText | None = None
    """The period or year whose prices are used; by default the data's last period."""
    source: Literal["ine"] | None = None
    """`ine`: `scrflow fetch` downloads Spain's consumer prices to `path`."""
    url: WebAddress | None = None
    """Where `scrflow fetch` downloads the index, instead of INE's address."""

    _key: str = "data.deflate"


class PanelSettings(StepSettings):
    """What turns the extracts of a study's files into its panel. `DataSettings` has the keys."""

    source: str
    cumulative: bool
    entities: list[str] | None
    lines: list[str] | None
    volumes: dict[str, float]
    """A year's premium, for the lines that state one."""
    other_lines: OtherLines | None = None
    takes_any_premium: bool = False
    """Whether single periods may have a premium that is zero or negative."""
    start: str | None = None
    end: str | None = None
    sum_to_years: bool = False
    groups: dict[str, list[str]] = {}
    deflate: DeflateSettings | None = None
    file_notices: list[Notice] = []
    """Of the files under `data.path` that were passed over."""


class DataSettings(TableSettings):
    source: Literal[*SOURCES]  # type: ignore[valid-type]
    """The reader: see [data sources](data.md)."""
    path: str | None = None
    """A file, a folder or a pattern such as `data/*.xlsx`, relative to the project folder."""
    url: WebAddress | None = None
    """Replaces the source's [download address](downloads.md#another-address)."""
    cumulative: bool | None = None
    """Whether amounts are year-to-date. By default false for `table`, and true for public
    sources."""
    start: PeriodText | None = None
    """First period to use."""
    end: PeriodText | None = None
    """Last period to use."""
    sum_to_years: bool = False
    """Add up the periods of each complete calendar year. `premium_risk` needs this for half-yearly
    data."""
    groups: dict[Name, Annotated[list[Name], BeforeValidator(one_or_more)]] = {}
    """`{name: [entities to sum]}`; `{name: others}` sums all that are not named elsewhere."""
    deflate: DeflateSettings | None = None
    measure: Literal["loss_ratio", "earned_premium", "incurred_losses"] | None = None
    """For a `table` that holds one measure only: which one, if no sheet name, title or file name
    says so."""
    ratios: Literal["fraction", "percent"] | None = None
    """For a `table` of loss ratios: whether 65% is written 0.65 or 65, if their size does not show
    it."""
    negate: Annotated[list[Cost], BeforeValidator(one_or_more)] = []
    """For a `table`: the columns in which costs are written as negative amounts."""
    basis: Literal["net", "gross"] = "net"
    """For `tsb`: net or gross of reinsurance."""
    unexpired_risk: bool = True
    """For `tsb`: whether earned premium includes the change in the unexpired-risk provision."""
    labels: dict[Amount, str] = {}
    """For `dgsfp`: `{scrflow's name: the file's label}`, for labels that are not recognised."""
    branches: dict[Name, Name] = {}
    """For `dgsfp`: `{branch: line}`, to change which line a branch belongs to. The line `skip`
    leaves a branch out."""
    if_missing: str | None = None
    """A message. While the data or the price index is missing, the study is skipped with this
    message instead of failing."""
    generate: Literal["turkey_market", "turkey_motor", "spain_accounts"] | None = None
    """Read synthetic files from this generator instead of `path`."""

    @model_validator(mode="after")
    def _check_combination(self) -> Self:
        source = SOURCES[self.source]
        needs_path = not (source.package or self.generate)
        if needs_path != (self.path is not None):
            packaged = listing(name for name, each in SOURCES.items() if each.package)
            raise ValueError(f"give `path`, unless the source is {packaged} or `generate` is set")
        if self.url and not needs_path:
            raise ValueError("`url` needs a `path` to download to")
        if self.generate and GENERATED_SOURCES[self.generate] != self.source:
            raise ValueError(f"{self.generate} needs `source: {GENERATED_SOURCES[self.generate]}`")
        reader_keys = {key for each in SOURCES.values() for key in each.keys}
        if foreign := (reader_keys & self.model_fields_set) - set(source.keys):
            raise ValueError(f"the source {self.source} does not use {listing(sorted(foreign))}")
        start, end = (Period.parse(text) if text else None for text in (self.start, self.end))
        if start and end and start.first_day >= end.day_after:
            raise ValueError("`start` is after `end`")
        return self

    @cached_property
    def files(self) -> FoundFiles:
        return FoundFiles([]) if self.generate else find_source_files(self.source, self.path)

    def source_paths(self) -> list[Path]:
        if not self.files.paths and not self.generate:
            others = self.files.passed_over
            hint = f" Passed over: {listing(others)}." if others else ""
            if self.url or SOURCES[self.source].download:
                hint += " `scrflow fetch` downloads it."
            raise ScrflowError(
                f"`data.path`: no file to read at '{self.path}', counted from the project folder. "
                f"Put the data there, or correct the path.{hint}"
            )
        return self.files.paths

    def input_files(self) -> list[Path]:
        return self.source_paths() + self.index_files()

    def index_files(self) -> list[Path]:
        return [Path(self.deflate.path).expanduser()] if self.deflate else []

    def downloads(self) -> list[Download]:
        wanted = []
        entry = SOURCES[self.source].download
        if self.path and (entry or self.url):
            day_after = Period.parse(self.end).day_after if self.end else None
            wanted.append(
                Download(
                    entry=entry or OWN_ADDRESS,
                    key="data.path",
                    path=self.path,
                    url=self.url,
                    first_day=Period.parse(self.start).first_day if self.start else None,
                    last_day=day_after - datetime.timedelta(1) if day_after else None,
                )
            )
        # Only on request: Spain's prices must never stand in for another country's missing index.
        if (index := self.deflate) and (index.source or index.url):
            wanted.append(
                Download(
                    entry=index.source or OWN_ADDRESS,
                    key="data.deflate.path",
                    path=index.path,
                    is_file=True,
                    url=index.url,
                )
            )
        return wanted

    def for_reader(self, volumes_given: bool, lines: list[str] | None = None) -> ReaderSettings:
        # A source that has no ratios is not read again when the study states a volume.
        reads_ratios = "ratios" in SOURCES[self.source].keys
        return ReaderSettings.of(
            self,
            volumes_given=volumes_given and reads_ratios,
            names_only_line=fold(ONLY_LINE) in map(fold, lines or []),
        )

    def for_panel(
        self,
        entities: list[str] | None,
        lines: list[str] | None,
        volumes: dict[str, float],
        other_lines: OtherLines | None = None,
        takes_any_premium: bool = False,
    ) -> PanelSettings:
        by_default = SOURCES[self.source].cumulative
        return PanelSettings.of(
            self,
            cumulative=by_default if self.cumulative is None else self.cumulative,
            entities=entities,
            lines=None if lines is None else sorted(lines),
            volumes=volumes,
            other_lines=other_lines,
            takes_any_premium=takes_any_premium,
            file_notices=self.files.notices,
        )
