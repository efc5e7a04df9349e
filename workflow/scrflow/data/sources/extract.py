"""What a reader takes from one file: figures as they stand there, each with its place."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from scrflow.core.notices import Notice
from scrflow.core.phrases import phrase

REQUIRED = ("earned_premium", "incurred_losses")
OPTIONAL = ("expenses", "written_premium", "paid_losses", "outstanding_claims", "other_expenses")
MEASURES = REQUIRED + OPTIONAL
# Those of the technical result, as a sentence names them.
MEASURE_NAMES = {
    "earned_premium": phrase("earned premiums"),
    "incurred_losses": phrase("incurred losses"),
    "expenses": phrase("expenses"),
    "other_expenses": phrase("other expenses"),
}
BALANCES = ("outstanding_claims",)
# Ready-made ratios become losses once the premiums of all files are known.
LOSS_RATIO = "loss_ratio"
# Of a table that names none.
ONLY_ENTITY, ONLY_LINE = "Portfolio", "All business"


@dataclass(frozen=True)
class Row:
    """Figures of one entity, line and period, by measure. `period` is as 2019 or 2019Q4."""

    entity: str  # a key of `Extract.entities`
    line: str
    period: str
    values: Mapping[str, float | None]  # None for an empty cell
    place: str
    # Why it cannot be read, which stops only a study that asks for it. Its entity, line or period
    # is then empty if that is what could not be read.
    fault: str | None = None

    @property
    def is_placed(self) -> bool:
        return not self.fault or bool(self.entity and self.line and self.period)


@dataclass(frozen=True)
class Entity:
    """A company, a country or a total.

    By `role`, a `member` is part of the market, and one `outside` it (a life insurer) is not; a
    `total` sums others; the `market` is the total that is modelled by default.
    """

    name: str
    role: str = "member"


@dataclass
class Extract:
    file: str
    rows: list[Row] = field(default_factory=list)
    entities: dict[str, Entity] = field(default_factory=dict)
    total_lines: list[str] = field(default_factory=list)
    # Lines that are part of another: {part: whole}.
    subset_lines: dict[str, str] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    # What to tell the user if no file has a required figure that this one lacks.
    advice: str = ""
