"""What a scenario's reinsurance leaves of a book's losses."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase
from scrflow.data.panel.selection import find_line
from scrflow.studies.underwriting_risk.model import Book, UnderwritingModel
from scrflow.studies.underwriting_risk.settings import (
    PREMIUM,
    RESERVE,
    TOTAL,
    AdverseDevelopment,
    Scenario,
)


@dataclass(frozen=True, eq=False)
class Programme:
    """Arrays have an entry for each of the book's parts."""

    book: Book
    retained: np.ndarray
    cover: AdverseDevelopment | None
    is_covered: np.ndarray

    @property
    def volumes(self) -> np.ndarray:
        return self.retained * self.book.volumes

    @property
    def covered_reserve(self) -> float:
        return float(self.volumes @ self.is_covered)

    def risk_volumes(self) -> dict[str, float]:
        volumes = {risk: float(self.volumes @ parts) for risk, parts in self.book.risks.items()}
        return volumes | {TOTAL: sum(volumes.values())}

    def net_losses(self, losses: np.ndarray) -> dict[str, np.ndarray]:
        """Of each risk and in total, from the losses (draw, part)."""
        net = {risk: losses @ (self.retained * parts) for risk, parts in self.book.risks.items()}
        if self.cover and (reserve := self.covered_reserve):
            cost = 1 + losses @ (self.retained * self.is_covered) / reserve
            # What it already owes on the opening reserve is no part of next year's result.
            recovery = _layer(cost, self.cover) - _layer(np.ones(1), self.cover)
            net[RESERVE] -= self.cover.share * reserve * recovery
        return net | {TOTAL: np.sum(list(net.values()), axis=0)}


def _layer(cost: np.ndarray, cover: AdverseDevelopment) -> np.ndarray:
    return (cost - cover.attachment).clip(0, cover.limit)


def programmes(
    book: Book, model: UnderwritingModel, scenarios: Mapping[str, Scenario]
) -> dict[str, Programme]:
    """With `base`. A scenario may name the lines of any of the model's books."""
    parts = [part for each in model.books for part in each.parts]

    def find(name: str, risk: str, key: str) -> str:
        line = find_line(name, {part.line for part in parts})
        if not any(part.line == line and part.risk == risk for part in parts):
            lacking = phrase("premium risk") if risk == PREMIUM else phrase("reserve risk")
            raise ScrflowError(
                phrase(
                    "`{key}` names '{line}', which has no {lacking}. Remove it.",
                    key=key,
                    line=line,
                    lacking=lacking,
                )
            )
        return line

    found = {}
    for name, scenario in {"base": Scenario(), **scenarios}.items():
        key, cover = f"scenarios.{name}", scenario.adverse_development
        shares = {PREMIUM: scenario.quota_share, RESERVE: scenario.ceded_reserves}
        ceded = {
            (find(line, risk, key), risk): share
            for risk, by_line in shares.items()
            for line, share in by_line.items()
        }
        retained = [1 - ceded.get((part.line, part.risk), 0.0) for part in book.parts]
        lines = [find(line, RESERVE, key) for line in cover.lines] if cover else []
        is_covered = [p.risk == RESERVE and (not lines or p.line in lines) for p in book.parts]
        found[name] = Programme(book, np.array(retained), cover, np.array(is_covered))
    return found
