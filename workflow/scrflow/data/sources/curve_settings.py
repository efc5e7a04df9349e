"""The keys with which a study names its risk-free curves."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from scrflow.core.schema import Name
from scrflow.data.formats.paths import TABLES, FoundFiles, find_files
from scrflow.data.parsing.table_settings import TableFile, named_by_field


def _keep_tables_and_archives(files: FoundFiles) -> None:
    files.pass_over(lambda file: file.suffix.lower() not in (*TABLES, ".zip"))


class CurveFile(TableFile):
    # YAML reads Norway's code, NO, as false.
    country: Annotated[
        Name | None, BeforeValidator(lambda given: "NO" if given is False else given)
    ] = None
    """In EIOPA's files, the name or code of the curve for the reporting currency; by default that
    currency's own."""
    volatility_adjustment: bool | None = None
    """Whether to take EIOPA's curves with the volatility adjustment; by default not."""

    _key: str = "data.yield_curve"

    @property
    def paths(self) -> list[Path]:
        return find_files(self.path, _keep_tables_and_archives).paths or [Path(self.path)]


OptionalCurve = Annotated[
    CurveFile | None,
    BeforeValidator(lambda given: {"path": given} if isinstance(given, str) else given),
    AfterValidator(named_by_field),
]
