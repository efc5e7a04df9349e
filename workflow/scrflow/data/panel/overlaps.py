"""Lines that seem to repeat others, so that their business would count twice."""

import math
from collections.abc import Iterator, Mapping

from scrflow.core.naming import fold
from scrflow.core.notices import Notice, warning
from scrflow.data.panel.figures import History
from scrflow.data.parsing.titles import mentions
from scrflow.data.sources.extract import REQUIRED

# Allows for amounts that were rounded one by one.
SUM_TOLERANCE = 0.002


def check_overlaps(lines: Mapping[str, History], entity: str) -> Iterator[Notice]:
    for line in lines if len(lines) > 1 else ():
        words = [word for word in fold(line).split() if not word.isdigit()]
        is_view = bool(words) and all(mentions(word, "view") for word in words)
        if is_view or mentions(line, "part"):
            yield warning(
                "line_repeats_others",
                "{entity}: '{line}' is modelled as a line, but its name is that of a part or "
                "another view of the others, which would then count twice. If so, name the true "
                "lines under `lines`, with `other_lines: drop`.",
                entity=entity,
                line=line,
            )
        elif _is_sum(lines[line], [history for name, history in lines.items() if name != line]):
            yield warning(
                "line_is_sum",
                "{entity}: '{line}' is the sum of the other lines, so all business counts twice. "
                "Name the true lines under `lines`, with `other_lines: drop`.",
                entity=entity,
                line=line,
            )


def _is_sum(total: History, parts: list[History]) -> bool:
    return len(parts) > 1 and all(
        math.isclose(
            record.values[measure],
            sum(part[period].values[measure] for part in parts if period in part),
            rel_tol=SUM_TOLERANCE,
        )
        for period, record in total.items()
        for measure in REQUIRED
    )
