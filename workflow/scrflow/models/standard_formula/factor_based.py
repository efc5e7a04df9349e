"""A regime that adds up volumes times factors, as the second method of Turkey's does."""

from collections.abc import Mapping

from scrflow.core.errors import ScrflowError
from scrflow.core.phrases import phrase


def factor_based_capital(
    amounts: Mapping[str, float], factors: Mapping[str, float], key: str
) -> float:
    """`key` is the setting that holds the factors, for the error when one is missing."""
    missing = sorted(name for name, amount in amounts.items() if amount and name not in factors)
    if missing:
        raise ScrflowError(
            phrase(
                "`{key}` has no factor for {missing}. Add one, if need be 0.",
                key=key,
                missing=missing,
            )
        )
    return sum(amount * factors[name] for name, amount in sorted(amounts.items()) if amount)
