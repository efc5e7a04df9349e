"""The move of each entity's headline since an earlier result, split by cause.

A kind's `move.py` has `headlines(result)`, the stored figure of each entity, and
`route(comparison)`, which says how to get from one to the other by changing one thing at a time.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note
from scrflow.core.tables import Row
from scrflow.models.risk.measures import Estimate
from scrflow.report.formats import rows_where
from scrflow.studies.common.earlier import comparison_notices, unit_factor
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.stored_result import Keys, StoredResult

EARLIER, CURRENT = "earlier", "current"
VOLUME, NEW_DATA, RESTATEMENTS, SETTINGS = CAUSES = (
    "volume",
    "new_data",
    "restatements",
    "settings",
)
OTHER, ADDED, REMOVED = "other", "entity_added", "entity_removed"
# Joins the causes of a step that holds several.
TOGETHER = "+"
# Figures this close differ by rounding alone, as after a change of unit.
ROUNDING = 1e-9

Recompute = Callable[[], Estimate]
Done = TypeVar("Done")


class MoveRow(Row, table="move"):
    entity: str
    step: str
    value: float
    change: float | None
    mc_error: float | None


@dataclass(frozen=True)
class Comparison:
    """`factor` turns an amount of `before` into the unit of `after`."""

    entity: str
    before: StoredResult
    after: StoredResult
    factor: float

    @property
    def same_files(self) -> bool:
        return set(self.before.inputs.values()) == set(self.after.inputs.values())

    @property
    def calibration_edited(self) -> bool:
        return self.before.calibration_files != self.after.calibration_files

    @property
    def same_release(self) -> bool:
        return self.before.release == self.after.release

    def converted(self, figure: Estimate) -> Estimate:
        return Estimate(self.factor * figure.value, self.factor * figure.mc_error)


@dataclass(frozen=True)
class Stage:
    """`figure` is the headline, in today's unit, once this cause and all before it are as today.

    Without one, the cause shares a step with the next that has changed.
    """

    cause: str
    changed: bool
    figure: Recompute | None = None


@dataclass(frozen=True)
class Route:
    """`start` recomputes the earlier headline. There is a stage for each of CAUSES."""

    start: Recompute | None = None
    stages: Sequence[Stage] = field(default_factory=lambda: [Stage(c, True) for c in CAUSES])


def stored_figures(capital: pd.DataFrame, **headline: str) -> dict[str, Estimate]:
    rows = rows_where(capital, scenario="base", **headline)
    return {r.entity: Estimate(float(r.value), float(r.mc_error)) for r in rows.itertuples()}


def keys_differ(before: Keys, after: Keys, *ignored: str) -> bool:
    keys = (before.keys() | after.keys()) - {"earlier", "unit", "synthetic", "entities", *ignored}
    return any(before.get(key) != after.get(key) for key in keys)


def explain_move(before: StoredResult, after: StoredResult) -> StudyResults:
    factor = unit_factor(before.provenance, after.provenance)
    kind = kind_module(after.keys["model"], "move")
    earlier, current = kind.headlines(before), kind.headlines(after)
    notices = comparison_notices(before.provenance, after.provenance)
    rows: list[MoveRow] = []
    nothing = Estimate(0.0, math.nan)
    for entity in current | earlier:
        comparison = Comparison(entity, before, after, factor)
        first = comparison.converted(earlier.get(entity, nothing))
        last = current.get(entity, nothing)
        if entity in earlier and entity in current:
            steps = _steps(comparison, kind.route, first, last, notices)
        else:
            steps = [(ADDED if entity in current else REMOVED, last)]
        rows += _rows(entity, first, steps, last)
    return StudyResults.of(rows, [MoveRow], notices)


def _steps(
    comparison: Comparison,
    route_of: Callable[[Comparison], Route],
    earlier: Estimate,
    current: Estimate,
    notices: list[Notice],
) -> list[tuple[str, Estimate]]:
    """Each step with the headline after it. The last is `current`."""

    def attempt(work: Callable[[], Done] | None) -> Done | None:
        try:
            return work() if work else None
        except ScrflowError as error:
            notices.append(
                note(
                    "move_not_split",
                    "{entity}: a step of the move since the earlier result cannot be computed by "
                    "itself. {reason}",
                    entity=comparison.entity,
                    reason=error,
                )
            )
            return None

    route = attempt(lambda: route_of(comparison)) or Route()
    changed = [stage for stage in route.stages if stage.changed]
    start = attempt(route.start) if changed else earlier
    # What today's code makes of the earlier inputs is no part of any cause.
    offset = 0.0 if start is None or _same(start, earlier) else earlier.value - start.value
    steps: list[tuple[str, Estimate]] = []
    level, together = earlier, []
    # A step from or to a figure that was not recomputed also holds what another release changed.
    is_from_stored = start is None
    for stage in route.stages:
        if not stage.changed:
            steps.append((stage.cause, level))
            continue
        together.append(stage.cause)
        figure = attempt(stage.figure)
        if figure is None and stage is not changed[-1]:
            continue
        if (is_from_stored or figure is None) and not comparison.same_release:
            together.append(OTHER)
        figure = figure or current
        figure = Estimate(figure.value + offset, figure.mc_error)
        level = level if _same(figure, level) else figure
        steps.append((TOGETHER.join(together), level))
        together, is_from_stored = [], False
    if not _same(level, current):
        return [*steps, (OTHER, current)]
    if _same(earlier, current) and level is earlier:
        return steps
    return [(step, current if figure is level else figure) for step, figure in steps]


def _same(first: Estimate, second: Estimate) -> bool:
    return math.isclose(first.value, second.value, rel_tol=ROUNDING)


def _rows(
    entity: str, earlier: Estimate, steps: Sequence[tuple[str, Estimate]], current: Estimate
) -> Iterator[MoveRow]:
    def row(step: str, figure: Estimate, change: float | None = None) -> MoveRow:
        error = None if math.isnan(figure.mc_error) else figure.mc_error
        return MoveRow(entity, step, figure.value, change, error)

    yield row(EARLIER, earlier)
    level = earlier.value
    for step, figure in steps:
        yield row(step, figure, figure.value - level)
        level = figure.value
    yield row(CURRENT, current)
