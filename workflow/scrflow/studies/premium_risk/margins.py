"""The margins that each method projects, and their residuals side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.storage import load
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.models.margins.hybrid.results import NetworkChoice
from scrflow.models.margins.projection import Projection
from scrflow.models.margins.sarima.margin import hybrid_margin, sarima_margin
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS


@dataclass(frozen=True)
class LineModels:
    """Fitted models of one entity or of several, each entity's in the order of its lines."""

    sarima: Sequence[SarimaModel] = ()
    networks: Sequence[NetworkChoice] = ()
    calibrated: Sequence[CalibratedModel] = ()

    @classmethod
    def load(
        cls, sarima: Sequence[Path], networks: Sequence[Path], calibrated: Sequence[Path]
    ) -> "LineModels":
        return cls(
            [load(path, SarimaModel) for path in sarima],
            [load(path, NetworkChoice) for path in networks],
            [load(path, CalibratedModel) for path in calibrated],
        )

    @property
    def first_entity(self) -> str:
        return self.calibrated[0].entity if self.calibrated else self.sarima[0].series.entity

    def pairs(self, entity: str, method: str) -> list[tuple[SarimaModel, NetworkChoice | None]]:
        """For one of the thesis's methods: each line's model, with its network if it is a
        hybrid."""
        wanted = (entity, TRANSFORMS[method])
        choices = {
            each.line: each for each in self.networks if (each.entity, each.transform) == wanted
        }
        models = [each for each in self.sarima if (each.series.entity, each.transform) == wanted]
        return [
            (model, choices[model.series.line] if method in HYBRIDS else None) for model in models
        ]

    def margins(self, entity: str, method: str, horizon: int | None = None) -> list[Projection]:
        """The horizon defaults to a year."""
        margins: list[Projection]
        if method in TRANSFORMS:
            pairs = self.pairs(entity, method)
            steps = horizon or pairs[0][0].series.per_year
            margins = [
                hybrid_margin(m, c.network, steps) if c else sarima_margin(m, steps)
                for m, c in pairs
            ]
        else:
            margins = [
                line.margin()
                for own in self.calibrated
                if own.entity == entity
                for line in own.lines
            ]
        for margin in margins:
            if margin.origin != margins[0].origin:
                raise ScrflowError(
                    f"{series_name(entity, margin.line)} is fitted up to {margin.origin} and "
                    f"'{margins[0].line}' up to {margins[0].origin}. Give `holdout` as a number of "
                    "periods, or set `refit: true`."
                )
        return margins


def common_residuals(margins: Sequence[Projection]) -> np.ndarray:
    """Residuals (period, line) of the periods that all lines have. They end together."""
    periods = min(len(margin.residuals) for margin in margins)
    return np.column_stack([margin.residuals[-periods:] for margin in margins])
