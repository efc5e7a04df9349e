"""The keys with which a study names a file of triangles."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from scrflow.core.schema import Name
from scrflow.data.parsing.table_settings import TableFile, named_by_field


class TriangleFile(TableFile):
    segment: Name | None = None
    """The segment or line of the file's one triangle; by default the file says."""
    cumulative: bool | None = None
    """`false` says that the amounts are incremental, as does a header such as `Incremental paid`. A
    triangle that only looks incremental is refused until this key is set."""
    valuation_year: int | None = None
    """Read the triangles as they stood at the end of this year."""

    _key: str = "data.triangles"


OptionalTriangles = Annotated[
    TriangleFile | None,
    BeforeValidator(lambda given: {"path": given} if isinstance(given, str) else given),
    AfterValidator(named_by_field),
]
