"""What a data source exports, and the settings that its reader gets."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from scrflow.core.notices import Notice
from scrflow.core.periods import Period
from scrflow.core.schema import StepSettings
from scrflow.data.formats.paths import FoundFiles, find_files
from scrflow.data.parsing.table_settings import TableSettings
from scrflow.data.sources.extract import Extract

# Takes all extracts, an entity that is modelled, its lines, and whether a period is used.
EntityCheck = Callable[
    [Sequence[Extract], str, Collection[str], Callable[[Period], bool]], Iterable[Notice]
]


class ReaderSettings(TableSettings, StepSettings):
    """The keys of `data` that bear on reading one file. `DataSettings` describes them."""

    source: str
    measure: str | None = None
    ratios: str | None = None
    negate: list[str] = []
    basis: str = "net"
    unexpired_risk: bool = True
    labels: dict[str, str] = {}
    branches: dict[str, str] = {}
    volumes_given: bool = False
    """Whether the study states volumes, so that a table may hold bare loss ratios."""
    names_only_line: bool = False
    """Whether the study calls its line `All business`, which a title then does not rename."""


@dataclass(frozen=True)
class Source:
    """A value of `data.source`. The Snakefile imports its module, which must do without pandas."""

    read: Callable[[Path, ReaderSettings], Extract]
    keys: Collection[str] = ()
    """The keys of `data` that `read` uses. Another source's would be ignored, so are refused."""
    unit: str | None = None
    """Of its amounts, unless the study says otherwise."""
    cumulative: bool = True
    """Whether its flows run from 1 January, unless the study says otherwise."""
    public: bool = True
    """Users cannot mend a public source, so what is unusable is left out aloud, not refused."""
    has_market_total: bool = False
    """Files of several entities but no total are then refused, unless the study chooses some."""
    whole_periods: bool = False
    """A file is one period's whole statement, so a second for that period must equal it."""
    find_files: Callable[[str], FoundFiles] = find_files
    """The files that `data.path` stands for."""
    package: str | None = None
    """The Python package that ships its files, in which case it takes no `data.path`."""
    download: str | None = None
    """Its entry in resources/downloads.yaml, which says how to download it."""
    check_entity: EntityCheck | None = None
    """Finds what shows only across its files."""
    knows_name: Callable[[str], bool] | None = None
    """Recognises one of its files by the file's name."""
    marks: Collection[str] = ()
    """Or by all of these words, in lower case without accents, in a sheet's first rows."""
