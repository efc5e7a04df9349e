"""What scrflow needs of a model of one line's loss ratios."""

from typing import TYPE_CHECKING, Any, Protocol, Self, runtime_checkable

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

# The uniforms that each draw has for a line, besides its shocks.
UNIFORMS = 2


@runtime_checkable
class MarginModel(Protocol):
    """A model of one line's loss ratios. A vine on the residuals joins the lines.

    Register a class with these five members under the entry point ``scrflow.margins``. A study can
    then name it in ``methods``, and it is back-tested and reported like the built-in models.

    Examples
    --------
    >>> import numpy as np
    >>> import scrflow
    >>> class WhiteNoise:
    ...     def __init__(self, ratios):
    ...         self.ratios = np.array(ratios)
    ...         self.residuals = self.ratios - self.ratios.mean()
    ...     @classmethod
    ...     def fit(cls, ratios, premiums, horizon):
    ...         return cls(ratios)
    ...     def paths(self, shocks, uniforms):
    ...         return self.ratios.mean() + self.ratios.std(ddof=1) * shocks
    ...     def save(self):
    ...         return self.ratios.tolist()
    ...     @classmethod
    ...     def load(cls, saved):
    ...         return cls(saved)
    >>> isinstance(WhiteNoise([0.6, 0.7, 0.8]), scrflow.MarginModel)
    True
    """

    @classmethod
    def fit(cls, ratios: "pd.Series", premiums: "pd.Series", horizon: int) -> Self:
        """Fit one line. The same arguments must give the same model.

        Raise `ScrflowError` for a series that the model cannot take, and warn with
        `ScrflowWarning` of any fallback; the report states both.

        Parameters
        ----------
        ratios
            Loss ratios as fractions, on a yearly, quarterly or monthly PeriodIndex without gaps.
        premiums
            The earned premium of the same periods.
        horizon
            The number of periods that `paths` must give.
        """

    @property
    def residuals(self) -> np.ndarray:
        """One for each of the last periods, rising with the loss ratio. Only their ranks count."""

    def paths(self, shocks: np.ndarray, uniforms: np.ndarray) -> np.ndarray:
        """Future loss ratios, from these random numbers and no others.

        Parameters
        ----------
        shocks
            Standard normal (draw, period ahead): independent over the periods, and joined to other
            lines' by the vine. A larger shock must mean a larger loss.
        uniforms
            Independent uniforms (draw, 2), with which a model may draw its own parameters.

        Returns
        -------
        Loss ratios (draw, period ahead).
        """

    def save(self) -> Any:
        """The fitted model as dicts, lists, strings and finite numbers."""

    @classmethod
    def load(cls, saved: Any) -> Self:
        """The model that `save` described."""
