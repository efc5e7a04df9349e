"""An entity's fitted models, and the margins that each method makes of them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice
from scrflow.core.phrases import phrase
from scrflow.core.storage import load
from scrflow.models.margins.calibrated.model import CalibratedModel
from scrflow.models.margins.generic import StoredMargin
from scrflow.models.margins.hybrid.results import NetworkChoice
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.sarima.results import SarimaModel
from scrflow.models.margins.thesis import thesis_margin
from scrflow.studies.premium_risk.methods import HYBRIDS, TRANSFORMS


@dataclass(frozen=True)
class LineModels:
    """One entity's models, of each sort in the order of its lines."""

    sarima: list[SarimaModel] = field(default_factory=list)
    networks: list[NetworkChoice] = field(default_factory=list)
    calibrated: list[CalibratedModel] = field(default_factory=list)  # one, or none
    others: list[StoredMargin] = field(default_factory=list)

    @classmethod
    def load(
        cls,
        sarima: Sequence[Path],
        networks: Sequence[Path],
        calibrated: Sequence[Path],
        others: Sequence[Path],
    ) -> "LineModels":
        return cls(
            [load(path, SarimaModel) for path in sarima],
            [load(path, NetworkChoice) for path in networks],
            [load(path, CalibratedModel) for path in calibrated],
            [load(path, StoredMargin) for path in others],
        )

    @property
    def entity(self) -> str:
        fitted = self.calibrated or self.others
        return fitted[0].entity if fitted else self.sarima[0].series.entity

    @property
    def notices(self) -> list[Notice]:
        of_each = [model.notices for model in self.calibrated]
        of_each += [model.notices for model in self.sarima]
        of_each += [model.notices for model in self.networks]
        of_each += [model.notices for model in self.others]
        return [notice for notices in of_each for notice in notices]

    def stages(self, method: str) -> list[tuple[SarimaModel, NetworkChoice | None]]:
        """For one of Hasgül's methods: each line's SARIMA model, and a hybrid's network."""
        models = [each for each in self.sarima if each.transform == TRANSFORMS[method]]
        if method not in HYBRIDS:
            return [(model, None) for model in models]
        networks = [each for each in self.networks if each.transform == TRANSFORMS[method]]
        return list(zip(models, networks, strict=True))

    def used_by(self, methods: Collection[str]) -> "LineModels":
        """Without the models of the methods that could not take the entity."""
        transforms = {TRANSFORMS[method] for method in TRANSFORMS if method in methods}
        with_network = {TRANSFORMS[method] for method in HYBRIDS if method in methods}
        return LineModels(
            [model for model in self.sarima if model.transform in transforms],
            [model for model in self.networks if model.transform in with_network],
            self.calibrated if "calibrated" in methods else [],
            [model for model in self.others if model.method in methods],
        )

    def margins(self, method: str, premiums: Sequence[float] | None = None) -> list[Margin]:
        """For the year ahead. Its `premiums` by line size the calibrated ones."""
        if method in TRANSFORMS:
            margins = [
                thesis_margin(method, model, choice.network if choice else None)
                for model, choice in self.stages(method)
            ]
        elif method == "calibrated":
            lines = self.calibrated[0].lines
            sizes: Sequence[float | None] = premiums or [None for _ in lines]
            margins = [line.margin(size) for line, size in zip(lines, sizes, strict=True)]
        else:
            margins = [each.margin() for each in self.others if each.method == method]
        for margin in margins:
            if margin.origin != margins[0].origin:
                raise ScrflowError(
                    phrase(
                        "{name} is fitted up to {origin} and '{other_line}' up to {other_origin}. "
                        "Give `holdout` as a number of periods, or set `refit: true`.",
                        name=series_name(self.entity, margin.line),
                        origin=margin.origin,
                        other_line=margins[0].line,
                        other_origin=margins[0].origin,
                    )
                )
        return margins
