"""The vine that joins a method's margins."""

from collections.abc import Mapping, Sequence

from scrflow.models.copulas.blended import fit_blended_vines
from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import fit_vine
from scrflow.models.margins.projection import Projection
from scrflow.studies.premium_risk.margins import common_residuals


def method_vine(
    margins: Sequence[Projection], method: str, entity: str, segments: Mapping[str, str]
) -> Vine:
    residuals, lines = common_residuals(margins), [margin.line for margin in margins]
    if method == "calibrated":
        return fit_blended_vines(residuals, lines, segments)
    return fit_vine(residuals, lines, entity)
