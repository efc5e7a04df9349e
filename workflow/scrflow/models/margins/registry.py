"""The margin models that a study can name in `methods`: ours, and those of other packages."""

import re
from importlib.metadata import EntryPoint, entry_points
from typing import TYPE_CHECKING

from scrflow.core.errors import ScrflowError, listing, suggestion

if TYPE_CHECKING:
    from scrflow.models.margins.protocol import MarginModel

GROUP = "scrflow.margins"
# Named, not imported, since they take seconds to load. A study's first gives its headline.
BUILT_IN = {
    "calibrated": "scrflow.models.margins.calibrated.model:CalibratedMargin",
    "sarima": "scrflow.models.margins.thesis:SarimaMargin",
    "hybrid": "scrflow.models.margins.thesis:HybridMargin",
    "hybrid_boxcox": "scrflow.models.margins.thesis:BoxCoxHybridMargin",
}
# A method's name becomes part of file names, and shares a column with the other kinds' methods.
METHOD_NAME = "(?!standard_formula|factor_based|given_regime|copula)[a-z][a-z0-9_-]*"


def find_margin(method: str) -> EntryPoint:
    """Where the method's class is, without importing it."""
    if method in BUILT_IN:
        return EntryPoint(method, BUILT_IN[method], GROUP)
    installed = entry_points(group=GROUP)
    found = {entry.value: entry for entry in installed if entry.name == method}
    if not found:
        hint = suggestion(method, [*BUILT_IN, *sorted(installed.names)])
        raise ScrflowError(
            f"There is no method '{method}'. {hint} Another package's margin must be installed "
            f"with an entry point in {GROUP}."
        )
    if len(found) > 1:
        raise ScrflowError(f"The method '{method}' is both {listing(found)}. Uninstall one.")
    if not re.fullmatch(METHOD_NAME, method):
        raise ScrflowError(
            f"Rename the entry point '{method}': use small letters, digits, - and _, and do not "
            "start with the name of a method that the other kinds of study report."
        )
    (entry,) = found.values()
    return entry


def margin_model(method: str) -> "type[MarginModel]":
    entry = find_margin(method)
    try:
        return entry.load()
    except (ImportError, AttributeError, SyntaxError) as error:
        raise ScrflowError(
            f"The method '{method}' cannot be loaded from {entry.value}: {error}. Mend or "
            "reinstall its package."
        ) from error
