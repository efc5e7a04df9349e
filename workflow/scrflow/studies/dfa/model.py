"""What a dfa study estimates from data, and stores."""

from dataclasses import dataclass

from scrflow.models.reserving.chain_ladder import ChainLadder


@dataclass(frozen=True)
class ClaimsHistory(ChainLadder):
    """A line's chain ladder. Its amounts are in the line's money only if the triangle is `own`."""

    own: bool


@dataclass(frozen=True)
class DfaModel:
    """Each line's history, and the blocks of the study's `economy` that were calibrated."""

    histories: dict[str, ClaimsHistory]
    economy: dict[str, dict[str, float]]
