"""Solvency capital from insurers' statistics.

`read_panel` reads a file, `run_study` runs a study, and `load_results` opens one that has run.
`forecast_loss_ratios` simulates from a frame of loss ratios, and `simulate_run_off` from
triangles. `MarginModel` is the protocol for a model of your own. Unusable input raises
`ScrflowError`, and a fallback gives a `ScrflowWarning`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from scrflow.core.errors import ScrflowError, ScrflowWarning
from scrflow.core.version import __version__ as __version__

__all__ = [
    "MarginModel",
    "ScrflowError",
    "ScrflowWarning",
    "forecast_loss_ratios",
    "load_results",
    "read_panel",
    "run_study",
    "simulate_run_off",
]

if TYPE_CHECKING:
    from scrflow.api import load_results, read_panel, run_study
    from scrflow.models.margins.protocol import MarginModel
    from scrflow.studies.premium_risk.forecast import forecast_loss_ratios
    from scrflow.studies.underwriting_risk.run_off import simulate_run_off
else:
    # Loaded on first use: every job imports this package, and the models take seconds to import.
    _MODULES = {
        "MarginModel": "scrflow.models.margins.protocol",
        "forecast_loss_ratios": "scrflow.studies.premium_risk.forecast",
        "load_results": "scrflow.api",
        "read_panel": "scrflow.api",
        "run_study": "scrflow.api",
        "simulate_run_off": "scrflow.studies.underwriting_risk.run_off",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'scrflow' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
