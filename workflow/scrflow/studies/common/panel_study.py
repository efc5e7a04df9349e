"""A study that reads a panel of premiums and losses by entity, line and period."""

from pathlib import Path
from typing import Annotated, ClassVar

from pydantic import BeforeValidator, Field

from scrflow.core.schema import Name, one_or_more
from scrflow.data.downloads.register import Download
from scrflow.data.settings import DataSettings, OtherLines, PanelSettings
from scrflow.data.sources.registry import default_unit
from scrflow.data.sources.source import ReaderSettings
from scrflow.studies.common.study import Study


def lines_as_mapping(lines: object) -> object:
    """A list of names, and a name with nothing after it, mean lines without settings."""
    if isinstance(lines, list) and all(isinstance(line, str) for line in lines):
        return {line: {} for line in lines}
    if isinstance(lines, dict):
        return {line: {} if settings is None else settings for line, settings in lines.items()}
    return lines


class PanelStudy(Study):
    # Whether the kind can model a line whose premium is zero or negative in single periods.
    takes_any_premium: ClassVar[bool] = False

    data: DataSettings | None = None
    entities: Annotated[list[Name] | None, BeforeValidator(one_or_more), Field(min_length=1)] = None
    """The companies, countries or groups to model, by name or code. `market` is a public source's
    total, and its default. For a `table` the default is all."""
    other_lines: OtherLines | None = None
    """Whether to model the lines that `lines` does not name. By default they are dropped, with a
    warning."""

    @property
    def panel_data(self) -> DataSettings:
        if self.data is None:
            raise TypeError("a study of published parameters has no panel")
        return self.data

    @property
    def reads_panel(self) -> bool:
        return self.data is not None

    @property
    def generator(self) -> str | None:
        return self.data.generate if self.data else None

    @property
    def money_unit(self) -> str | None:
        return self.unit or (default_unit(self.data.source) if self.data else None)

    def input_files(self) -> list[Path]:
        return super().input_files() + (self.data.input_files() if self.data else [])

    def downloads(self) -> list[Download]:
        return self.data.downloads() if self.data else []

    def missing_data(self) -> str | None:
        if not (self.data and self.data.if_missing):
            return None
        places = [file.as_posix() for file in self.data.index_files() if not file.exists()]
        if not self.data.files.paths:
            places.insert(0, str(self.data.path))
        if not places:
            return None
        return f"{self.data.if_missing}, and put the files in {' and '.join(places)}"

    def line_names(self) -> list[str] | None:
        """The lines that the study names; None for all."""
        return None

    def stated_volumes(self) -> dict[str, float]:
        """A year's premium, for the lines that state one."""
        return {}

    def for_reader(self) -> ReaderSettings:
        return self.panel_data.for_reader(bool(self.stated_volumes()), self.line_names())

    def for_panel(self) -> PanelSettings:
        return self.panel_data.for_panel(
            self.entities,
            self.line_names(),
            self.stated_volumes(),
            self.other_lines,
            self.takes_any_premium,
        )
