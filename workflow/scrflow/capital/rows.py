"""The rows of capital.csv, which every kind of study shares."""

from typing import Any

from scrflow.capital.measures import Estimate

Row = dict[str, Any]


def capital_row(
    entity: str,
    scenario: str,
    method: str,
    basis: str,
    measure: str,
    figure: float | Estimate,
    volume: float,
) -> Row:
    """A figure that is not simulated has no `mc_error`."""
    value, error = (
        (figure.value, figure.mc_error) if isinstance(figure, Estimate) else (figure, None)
    )
    return {
        "entity": entity,
        "scenario": scenario,
        "method": method,
        "basis": basis,
        "measure": measure,
        "value": value,
        "volume": volume,
        "ratio": value / volume if volume else None,
        "mc_error": error,
    }
