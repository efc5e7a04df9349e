"""What the search for a line's network returns and the pipeline stores."""

from dataclasses import dataclass, field

from scrflow.core.notices import Notice
from scrflow.models.margins.hybrid.nnar import ITERATIONS, Network, Shape
from scrflow.models.margins.sarima.results import Accuracy


@dataclass(frozen=True)
class Performance:
    """Errors on the scale of the loss ratios, and the normality of the training residuals."""

    training: Accuracy
    holdout: Accuracy
    shapiro_wilk_p: float | None


@dataclass(frozen=True)
class Trial:
    """A network beside SARIMA alone, both judged on the same periods."""

    shape: Shape
    sarima: Performance
    hybrid: Performance
    iterations: int = ITERATIONS


@dataclass(frozen=True)
class NetworkChoice:
    """`network` is the one to project with, and None where the best trial was not kept."""

    entity: str
    line: str
    transform: str
    trials: list[Trial]
    best: Trial | None
    reason: str
    network: Network | None
    notices: list[Notice]
    # For each of the SARIMA model's rolling fits, the network that the training periods chose.
    rolling: list[Network | None] = field(default_factory=list)
    # What `network` would have been with each of the next seeds.
    reseeded: list[Network | None] = field(default_factory=list)
