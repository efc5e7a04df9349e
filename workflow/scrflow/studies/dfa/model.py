"""What a dfa study estimates from data, and stores."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ClaimsHistory:
    """A chain ladder: factor j is `numerators[j] / denominators[j]`, and `latest[j]` has been paid
    for the accident year of age j. Only the line's `own` history is in its money."""

    latest: list[float]
    numerators: list[float]
    denominators: list[float]
    reserve_cv: float
    payment_noise: float
    own: bool


@dataclass(frozen=True)
class DfaModel:
    """`economy` holds the keys of the study's `economy` that were calibrated."""

    histories: dict[str, ClaimsHistory]
    economy: dict[str, dict[str, float]]
