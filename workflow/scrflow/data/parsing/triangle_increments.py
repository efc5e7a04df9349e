"""Incremental triangles: adding them up, and noticing those that pass for cumulative."""

from collections.abc import Sequence

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.triangle import FIGURE_NAMES, Triangle

# Assumed: recoveries do not take cumulative payments below this share of their peak.
LOWEST_SHARE_OF_PEAK = 2 / 3
# Assumed: they seldom take them below this share, as the increments of a long-tailed line do.
DOUBTFUL_SHARE_OF_PEAK = 0.9


def added_up(
    triangle: Triangle, figure: str, increments: np.ndarray, latest: int, notices: list[Notice]
) -> np.ndarray:
    """A ledger has no entry for a year without a movement. An origin with none stays unknown."""
    past = (triangle.calendar_years <= latest) & ~np.isnan(increments).all(axis=1, keepdims=True)
    about = {"entity": triangle.entity or None, "line": triangle.line}
    notices.append(
        note(
            "increments_added",
            "The {figure} amounts of '{line}' are read as each year's own, and added up.",
            figure=FIGURE_NAMES[figure],
            **about,
        )
    )
    if empty := int((past & np.isnan(increments)).sum()):
        notices.append(
            warning(
                "empty_increments",
                "The triangle '{line}' has no {figure} amount in {count} of its cells, which are "
                "taken as zero. Write 0 there if that is so.",
                figure=FIGURE_NAMES[figure],
                count=empty,
                **about,
            )
        )
    return np.where(past, np.nancumsum(increments, axis=1), np.nan)


def _falls_below(paid: np.ndarray, share_of_peak: float) -> bool:
    """Whether the typical origin ends so far below its peak, by the chain ladder's pattern."""
    both = ~np.isnan(np.diff(paid))
    before, after = (np.where(both, part, 0).sum(axis=0) for part in (paid[:, :-1], paid[:, 1:]))
    factors = np.divide(after, before, out=np.ones_like(after), where=before > 0)
    pattern = np.cumprod([1.0, *factors])
    # One fall alone can be a slip in one cell, which its own error names better.
    return bool((factors < 1).sum() > 1 and pattern[-1] < share_of_peak * pattern.max())


def doubt_falling(triangles: Sequence[Triangle], key: str, notices: list[Notice]) -> None:
    """A file is incremental as a whole. Among many companies, a few triangles may truly fall."""
    incremental = [_falls_below(each.paid, LOWEST_SHARE_OF_PEAK) for each in triangles]
    if sum(incremental) > len(triangles) / 2:
        first = triangles[incremental.index(True)]
        raise ScrflowError(
            f"{first.place(0, 0)}: {first.label} falls with age, so its payments look "
            f"incremental. Set `{key}.cumulative` to `false` to add them up, or to `true` if they "
            "are cumulative."
        )
    for each in triangles:
        changes = np.diff(each.paid)
        falls = _falls_below(each.paid, DOUBTFUL_SHARE_OF_PEAK)
        if falls or (changes < 0).sum() > (~np.isnan(changes)).sum() / 2:
            notices.append(
                warning(
                    "triangle_falls",
                    "The triangle '{line}' falls with age, and is read as cumulative. Check that "
                    "it is.",
                    entity=each.entity or None,
                    line=each.line,
                )
            )
