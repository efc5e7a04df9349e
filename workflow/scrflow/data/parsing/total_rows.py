"""Total rows among records. A name such as 'Total' proves nothing, so the sums decide."""

import math
from collections.abc import Collection, Iterator, Sequence

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.notices import warning
from scrflow.data.formats.grid import cell_text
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
    labels = [column for name, column in table.columns.items() if name not in numbers]
    needed = [table.columns[name] for name in required] or labels
    amounts = [name for name in ("value", *numbers) if name in numbers and name in table.columns]
    free = [table.columns[name] for name in FREE_TEXT if name in table.columns]
    free += [] if 0 in table.columns.values() else [0]

    def is_whole(row: int) -> bool:
        return all(_text(table, row, column) for column in needed)

    def is_plain_total(row: int) -> bool:
        for column in {0, *labels}:
            if not is_total(text := _text(table, row, column)):
                continue
            if amounts and column in free:
                if not is_whole(row) and column != table.columns.get("name"):
                    return True
            # With all its cells filled, "Group total" is an entity and "all" a class.
            elif not is_whole(row) or not (" " in text or text.lower() == "all"):
                return True
        return False

    table.set_aside(is_plain_total, "a total")
    suspects = {
        row: column
        for row in table.rows
        for column in reversed(free)
        if is_total(text := _text(table, row, column)) and fold(text) != "all"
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
    table.set_aside(totals.__contains__, "a total")


def _text(table: Table, row: int, column: int) -> str:
    return cell_text(table.sheet.cell(row, column))


def _possible_parts(
    table: Table, row: int, totals: Collection[int], labels: Sequence[int]
) -> Iterator[list[int]]:
    """All rows, the blocks above and below, and the rows that share one of its labels."""
    rows = [other for other in table.rows if other not in totals]
    before = max((other for other in totals if other < row), default=-1)
    after = min((other for other in totals if other > row), default=math.inf)
    scopes = [rows]
    if (entity := table.columns.get("entity")) is not None:
        scopes.append([r for r in rows if _text(table, r, entity) == _text(table, row, entity)])
    for scope in scopes:
        yield scope
        yield [other for other in scope if before < other < row]
        yield [other for other in scope if row < other < after]
        for column in labels:
            if own := _text(table, row, column):
                yield [other for other in scope if _text(table, other, column) == own]


def _is_total(table: Table, row: int, column: int, summed: int, whole: bool) -> bool:
    """`summed` is the number of rows whose amounts add up to this row's."""
    label = _text(table, row, column)
    rest = [w for w in fold(label).split() if w not in TOTAL_WORDS and not w.isdigit()]
    kind = fold(_text(table, row, table.columns["kind"])) if "kind" in table.columns else ""
    of_its_kind = bool(rest) and all(word.removesuffix("s") in kind.split() for word in rest)
    if summed and (not whole or of_its_kind or (not rest and summed > 1)):
        return True
    place = f"{table.sheet.at(row, column)}: '{label}'"
    if whole and rest and not of_its_kind and not summed:
        text = f"{place} is taken as a name, since it is not the sum of other rows."
        table.notices.append(warning(text))
        return False
    sums = "equals that of other rows" if summed else "is not the sum of the other rows"
    raise ScrflowError(
        f"{place} can be a total or a name, and its amount {sums}. Remove the row if it is a "
        "total. Otherwise write the name so that 'total' is no word of it, as in 'TotalEnergies'."
    )
