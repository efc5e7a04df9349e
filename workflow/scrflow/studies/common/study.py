"""The keys that every kind of study has."""

from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from scrflow.core.schema import Count, Settings, StepSettings, one_or_more
from scrflow.data.downloads.register import Download

MAX_DRAWS = 100_000_000
Language = Literal["en", "tr", "es"]


class FigureSettings(Settings):
    formats: Annotated[list[Literal["png", "pdf", "svg"]], BeforeValidator(one_or_more)]
    """File types saved under `figures/`. PNG is always made, since the report shows it."""
    dpi: int = Field(ge=50, le=600)
    """Resolution of the PNG files."""


class ReportSettings(StepSettings):
    """What a report and its figures say of the study. A kind adds other keys of its study."""

    unit: str | None
    draws: int
    language: Language = "en"


class Study(Settings):
    model: str
    """The kind of study."""
    title: str | None = None
    """Heading of the report; by default the study's name."""
    synthetic: bool = False
    """Label the report, the workbook and every figure as synthetic."""
    unit: str | None = None
    """Currency and scale of the amounts, such as `million EUR`. Public sources know their own."""
    language: Language = "en"
    """Of the report, its figures and the workbook's summary. CSV files stay English."""
    earlier: str | None = Field(default=None, min_length=1)
    """A copy of an earlier `results/<study>`. The report then shows the
    [move since then](move.md)."""
    seed: int = Field(ge=0)
    """Seed of the simulation."""
    draws: Count = Field(ge=1000, le=MAX_DRAWS)
    """The number of simulated years. It is rounded up, so that it splits into equal batches."""
    figures: FigureSettings

    @classmethod
    def with_tables(cls, keys: dict[str, Any], place: str) -> dict[str, Any]:
        """`keys` as written, with those that the study takes from its tables."""
        return keys

    @model_validator(mode="before")
    @classmethod
    def _without_empty_keys(cls, keys: object) -> object:
        """An optional key with nothing after it is not given. provenance.json has such keys."""
        if not isinstance(keys, dict):
            return keys
        optional = {name for name, field in cls.model_fields.items() if field.default is None}
        return {key: v for key, v in keys.items() if v is not None or key not in optional}

    @property
    def reads_panel(self) -> bool:
        return False

    @property
    def generator(self) -> str | None:
        """What writes the study's synthetic files, if it has any."""
        return None

    @property
    def is_synthetic(self) -> bool:
        return self.synthetic or self.generator is not None

    @property
    def money_unit(self) -> str | None:
        return self.unit

    @property
    def margin_checksums(self) -> dict[str, str]:
        """Of the code of each method that another package supplies."""
        return {}

    def input_files(self) -> list[Path]:
        """The user's files that the study reads, for their checksums."""
        return []

    def files_for(self, step: str) -> list[Path]:
        """Those of them that one step reads itself."""
        return []

    def for_fit(self) -> StepSettings:
        """What the kind's `fitting.fit` takes."""
        raise NotImplementedError

    def for_simulation(self) -> StepSettings:
        """What the kind's `simulation.simulate` takes."""
        raise NotImplementedError

    def understood(self) -> list[str]:
        """What `scrflow check` says of the figures among the study's keys."""
        return []

    def check_references(self) -> None:
        """Refuse what the study's other YAML files get wrong, before any job starts."""

    def downloads(self) -> list[Download]:
        """The public files that `scrflow fetch` gets for it."""
        return []

    def missing_data(self) -> str | None:
        """What to do, if the study waits for files that are not there yet."""
        return None


def require_data_or_parameters(data: object, parameters: object) -> None:
    if (data is None) == (parameters is None):
        raise ValueError("give either `data`, to fit a model, or its `parameters`")
