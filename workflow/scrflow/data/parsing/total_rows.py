"""Total rows among records. A name such as 'Total' proves nothing, so the sums decide."""

import math
from collections.abc import Collection, Iterator, Sequence

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.notices import warning
from scrflow.data.formats.grid import UNCALCULATED
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.table import Table

# Columns in which any text is valid, so that no later check would stop a total.
FREE_TEXT = ("name", "policy")
# Stated totals are rounded.
TOLERANCE = 1e-3
TOTAL_WORDS = {"grand", "sub", "genel", "ara", "gran", "total", "totals", "totales", "subtotal"}
TOTAL_WORDS |= {"toplam", "toplami", "sum", "suma", "of", "de", "all"}
TOTAL_WORDS |= {"assets", "holdings", "investments", "portfolio", "equities", "general"}


def set_aside_totals(table: Table, required: Sequence[str], numbers: Collection[str]) -> None:
    """First the rows whose label can only be a total, then those that the sums show to be one."""
    labels = [column for name, column in table.columns.items() if name not in numbers]
    needed = [table.columns[name] for name in required] or labels
    amounts = [name for name in ("value", *numbers) if name in numbers and name in table.columns]
    free = [table.columns[name] for name in FREE_TEXT if name in table.columns]
    if 0 not in table.columns.values():
        free.append(0)

    def is_whole(row: int) -> bool:
        return all(table.sheet.text(row, column) for column in needed)

    def is_plain_total(row: int) -> bool:
        for column in {0, *labels}:
            if not is_total(text := table.sheet.text(row, column)):
                continue
            if amounts and column in free:
                if not is_whole(row) and UNCALCULATED in table.sheet.texts(row):
                    return True
                if not is_whole(row) and column != table.columns.get("name"):
                    return True
            # With all its cells filled, "Group total" is an entity and "all" a class.
            elif not is_whole(row) or not (" " in text or text.lower() == "all"):
                return True
        return False

    table.set_aside_totals(is_plain_total)
    suspects = {
        row: column
        for row in table.rows
        for column in reversed(free)
        if is_total(text := table.sheet.text(row, column)) and fold(text) != "all"
    }
    if not (suspects and amounts):
        return
    parsed = table.numbers(table.columns[name] for name in amounts)[table.columns[amounts[0]]]
    values = {row: value or 0.0 for row, value in zip(table.rows, parsed.values, strict=True)}
    totals = set()
    for row, column in suspects.items():
        summed = [
            len(parts)
            for parts in _possible_parts(table, row, suspects, labels)
            if parts
            and math.isclose(math.fsum(values[r] for r in parts), values[row], rel_tol=TOLERANCE)
        ]
        empty = not values[row] and not is_whole(row)
        if empty or _is_total(table, row, column, max(summed, default=0), is_whole(row)):
            totals.add(row)
    table.set_aside_totals(lambda row: row in totals)


def _possible_parts(
    table: Table, row: int, totals: Collection[int], labels: Sequence[int]
) -> Iterator[list[int]]:
    """All rows, the blocks above and below, and the rows that share one of its labels."""
    rows = [other for other in table.rows if other not in totals]
    before = max((other for other in totals if other < row), default=-1)
    after = min((other for other in totals if other > row), default=math.inf)
    scopes = [rows]
    if (entity := table.columns.get("entity")) is not None:
        scopes.append(
            [r for r in rows if table.sheet.text(r, entity) == table.sheet.text(row, entity)]
        )
    for scope in scopes:
        yield scope
        yield [other for other in scope if before < other < row]
        yield [other for other in scope if row < other < after]
        for column in labels:
            if label := table.sheet.text(row, column):
                yield [other for other in scope if table.sheet.text(other, column) == label]


def _is_total(table: Table, row: int, column: int, summed: int, whole: bool) -> bool:
    """`summed` is the number of rows whose amounts add up to this row's."""
    label = table.sheet.text(row, column)
    rest = [w for w in fold(label).split() if w not in TOTAL_WORDS and not w.isdigit()]
    kind = fold(table.sheet.text(row, table.columns["kind"])) if "kind" in table.columns else ""
    of_its_kind = bool(rest) and all(word.removesuffix("s") in kind.split() for word in rest)
    if summed and (not whole or of_its_kind or (not rest and summed > 1)):
        return True
    place = table.sheet.at(row, column)
    if whole and rest and not of_its_kind and not summed:
        table.notices.append(
            warning(
                "total_as_name",
                "{place}: '{label}' is taken as a name, since it is not the sum of other rows.",
                place=place,
                label=label,
            )
        )
        return False
    sums = "equals that of other rows" if summed else "is not the sum of the other rows"
    raise ScrflowError(
        f"{place}: '{label}' can be a total or a name, and its amount {sums}. Remove the row if it "
        "is a total. Otherwise write the name so that 'total' is no word of it, as in "
        "'TotalEnergies'."
    )
