"""What a dfa study estimates from data, and stores."""

from dataclasses import dataclass, field

import numpy as np

from scrflow.models.reserving.chain_ladder import ChainLadder
from scrflow.models.reserving.development import Development


@dataclass(frozen=True)
class ClaimsHistory(ChainLadder):
    """A line's chain ladder. Its amounts are in the line's money only if the triangle is `own`.

    `variances` are Mack's σ² by age; a list of shares has none.
    """

    own: bool
    variances: list[float] = field(default_factory=list)

    def development(self) -> Development:
        return Development(
            np.array(self.latest),
            np.array(self.numerators),
            np.array(self.denominators),
            np.array(self.variances),
        )


@dataclass(frozen=True)
class DfaModel:
    """Each line's history, and the blocks of the study's `economy` that were calibrated."""

    histories: dict[str, ClaimsHistory]
    economy: dict[str, dict[str, float]]
