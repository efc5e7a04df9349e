"""The standard formula for an internal model's lines, which have names rather than segments."""

from collections.abc import Mapping, Sequence

import numpy as np

from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.core.segments import recognise_segment
from scrflow.models.standard_formula.calibration import (
    FALLBACK,
    Calibration,
    NameOrFigures,
    calibration_in_force,
    load_calibration,
)
from scrflow.models.standard_formula.premium_reserve import module_of, segment_correlation

# What the internal models assume of two lines of one segment; the formula itself takes 1.
WITHIN_SEGMENT = 0.5


def known_segments(lines: Sequence[str], stated: Mapping[str, str]) -> dict[str, str | None]:
    alike = {fold(line): segment for line, segment in stated.items()}
    return {
        line: stated.get(line) or alike.get(fold(line)) or recognise_segment(line) for line in lines
    }


def assign_segments(
    lines: Sequence[str], stated: Mapping[str, str], entity: str | None = None
) -> tuple[dict[str, str], list[Notice]]:
    """Each line's segment, and a warning of those that fall back to `miscellaneous`."""
    found = known_segments(lines, stated)
    segments = {line: segment or "miscellaneous" for line, segment in found.items()}
    unknown = [line for line, segment in found.items() if segment is None]
    if not unknown:
        return segments, []
    notice = warning(
        "unknown_segment",
        "No known segment for {lines:30}: the standard formula counts it as miscellaneous. Set "
        "`segment` under `lines` to change that, with `other_lines: keep` to keep the rest.",
        entity=entity,
        line=unknown[0] if len(unknown) == 1 else None,
        lines=[phrase("'{line}'", line=line) for line in unknown],
    )
    return segments, [notice]


def choose_calibration(
    choice: NameOrFigures | None, last_period: Period | None, entity: str | None = None
) -> tuple[Calibration, Notice]:
    """The chosen one, or else the one in force after the last period; and a note that names it."""
    default = calibration_in_force(last_period.day_after) if last_period else FALLBACK
    calibration = load_calibration(choice or default)
    about = {"entity": entity, "calibration": calibration.name, "title": calibration.title}
    if calibration.figures.non_proportional_needs_cover:
        return calibration, note(
            "calibration",
            "The standard formula uses the calibration {calibration}: {title}. Its factor for "
            "non-proportional reinsurance, where used, assumes such cover.",
            **about,
        )
    return calibration, note(
        "calibration", "The standard formula uses the calibration {calibration}: {title}.", **about
    )


def line_correlation(
    segments: Sequence[str], calibration: Calibration, within: float = 1.0
) -> np.ndarray:
    """The regulator's matrix, with `within` between two lines of one segment."""

    def between(first: str, second: str) -> float:
        matrix = segment_correlation(calibration, first)
        modules = calibration.figures.module_correlation
        if module_of(first) != module_of(second):
            return modules.between("health", "non_life") if modules else 0.0
        return within if first == second else matrix.between(first, second)

    rows = [[between(first, second) for second in segments] for first in segments]
    matrix = np.array(rows).reshape(len(segments), len(segments))
    np.fill_diagonal(matrix, 1.0)
    return matrix
