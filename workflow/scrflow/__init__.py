"""Solvency capital from insurers' statistics.

The public Python interface is `forecast_loss_ratios`, `ScrflowError` and `ScrflowWarning`.
"""

from importlib import import_module
from typing import Any

from scrflow.core.errors import ScrflowError, ScrflowWarning

__version__ = "0.1.0"
__all__ = ["ScrflowError", "ScrflowWarning", "forecast_loss_ratios"]


def __getattr__(name: str) -> Any:
    # Loaded on first use: every job imports this package, and the models take seconds to import.
    if name == "forecast_loss_ratios":
        return import_module("scrflow.studies.premium_risk.forecast").forecast_loss_ratios
    raise AttributeError(f"module 'scrflow' has no attribute {name!r}")
