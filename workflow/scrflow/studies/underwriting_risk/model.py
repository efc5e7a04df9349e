"""What the steps of an underwriting_risk study store for each other."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from scrflow.core.periods import Period
from scrflow.data.parsing.triangle import Triangle
from scrflow.models.copulas.results import Vine
from scrflow.models.margins.calibrated.model import CalibratedLine
from scrflow.models.margins.history import History
from scrflow.models.reserving.claims import Claims
from scrflow.models.reserving.distributions import TwoPieceT
from scrflow.models.reserving.methods import ReserveRisk
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.underwriting_risk.settings import PREMIUM, RESERVE

Amounts = list[float | None]


def _stored(amounts: np.ndarray) -> Any:
    cells = amounts.astype(object)
    cells[np.isnan(amounts)] = None
    return cells.tolist()


@dataclass(frozen=True)
class LineClaims:
    """A checked `Triangle` as JSON holds it, with None for what is not given."""

    line: str
    first_origin: int
    valuation_year: int
    paid: list[Amounts]
    incurred: list[Amounts] | None
    premium: Amounts | None

    @classmethod
    def of(cls, triangle: Triangle) -> "LineClaims":
        incurred, premium = triangle.incurred, triangle.premium
        return cls(
            triangle.line,
            triangle.first_origin,
            triangle.valuation_year,
            _stored(triangle.paid),
            None if incurred is None else _stored(incurred),
            None if premium is None else _stored(premium),
        )

    def claims(self, tail: float = 1.0) -> Claims:
        incurred = None if self.incurred is None else np.array(self.incurred, float)
        diagonal = self.valuation_year - self.first_origin
        return Claims(np.array(self.paid, float), incurred, diagonal, tail)


@dataclass(frozen=True)
class Companies:
    """Each entity's triangles, which share their valuation year."""

    triangles: dict[str, list[LineClaims]]


@dataclass(frozen=True)
class Part:
    """One risk of one line. `volume` is next year's premium, or the opening reserve."""

    line: str
    risk: str
    segment: str | None
    volume: float

    @property
    def name(self) -> str:
        return f"{self.line} ({self.risk})"


@dataclass(frozen=True)
class PremiumPart(Part):
    history: History
    model: CalibratedLine
    shares: list[float]  # of the volume, in each period of the year
    last_year: float
    discount: float  # present over nominal value of its losses


@dataclass(frozen=True)
class ReservePart(Part):
    triangle: LineClaims
    tail: float
    prices: list[float] | None
    calibrated: TwoPieceT

    @cached_property
    def reserve_risk(self) -> ReserveRisk:
        prices = None if self.prices is None else np.array(self.prices)
        return ReserveRisk(self.triangle.claims(self.tail), self.segment, prices)


@dataclass(frozen=True)
class Book:
    """An entity's fitted risks. The vine joins its `parts`, in their order."""

    entity: str
    last_period: Period
    premiums: list[PremiumPart]
    reserves: list[ReservePart]
    vine: Vine

    @property
    def parts(self) -> list[Part]:
        return [*self.premiums, *self.reserves]

    @property
    def volumes(self) -> np.ndarray:
        return np.array([part.volume for part in self.parts])

    @property
    def risks(self) -> dict[str, np.ndarray]:
        """For each risk that the book has, whether each part is of it."""
        of_parts = np.array([part.risk for part in self.parts])
        return {risk: of_parts == risk for risk in (PREMIUM, RESERVE) if risk in of_parts}

    @property
    def exposure(self) -> Exposure:
        """With the parts as its lines. A run-off counts evenly over the year."""
        per_year = self.last_period.per_year
        shares = {part.name: part.shares for part in self.premiums}
        shares |= {part.name: [1 / per_year] * per_year for part in self.reserves}
        volumes = {part.name: part.volume for part in self.parts}
        return Exposure(self.entity, self.last_period, volumes, shares)


@dataclass(frozen=True)
class UnderwritingModel:
    books: list[Book]
