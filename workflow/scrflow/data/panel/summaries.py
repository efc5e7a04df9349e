"""One notice in place of many alike, so that a book of twenty lines stays readable."""

from collections import defaultdict
from collections.abc import Sequence

from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase

# Up to this many lines of an entity keep their own notice of one kind.
MOST_ALIKE = 3


def summarised(notices: Sequence[Notice]) -> list[Notice]:
    """Of one entity."""
    alike = defaultdict(list)
    for notice in notices:
        alike[notice.kind, notice.severity].append(notice)
    kept = []
    for group in alike.values():
        summary = _summary(group) if len(group) > MOST_ALIKE else None
        kept += [summary] if summary else group
    return kept


def _summary(group: Sequence[Notice]) -> Notice | None:
    kind, entity = group[0].kind, group[0].entity
    cases = [notice.wording.arguments for notice in group]

    if kind == "late_start" and group[0].severity == "note":
        return note(
            "late_start",
            "{entity}: these lines start late, having no complete figures before: {lines:30}.",
            entity=entity,
            lines=[phrase("'{line}' ({first})", **case) for case in cases],
        )
    if kind == "outlier":
        return warning(
            "outlier",
            "{entity}: these lines have outliers, which are kept. The furthest loss ratio of "
            "each: {lines:30}.",
            entity=entity,
            lines=[phrase("'{line}' ({worst}: {ratio:.0%})", **case) for case in cases],
        )
    if kind == "unit_may_change":
        return warning(
            "unit_may_change",
            "{entity}: these lines may change their unit, since the premium jumps: {lines:30}.",
            entity=entity,
            lines=[phrase("'{line}' ({period}: ×{factor:.3g})", **case) for case in cases],
        )
    return None
