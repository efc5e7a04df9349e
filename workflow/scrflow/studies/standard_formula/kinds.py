"""Kinds of holding and of counterparty, by their names in English, Turkish or Spanish."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache

from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.resources import read_resource
from scrflow.data.parsing.records import TableRow
from scrflow.data.parsing.table import read_as


@cache
def _kinds_by_name(group: str) -> dict[str, str]:
    kinds = read_resource("vocabulary/kinds.yaml")[group]
    return {fold(name): kind for kind, names in kinds.items() for name in names}


def kind_of(row: TableRow, valid: Collection[str]) -> str:
    def translated(text: str) -> str | None:
        known = _kinds_by_name("names") | _kinds_by_name("assumed") | _kinds_by_name("funds")
        kind = known.get(fold(text))
        return kind if kind in valid else None

    return row.choice("kind", valid, translated)


def kind_notices(rows: Sequence[TableRow], valid: Collection[str]) -> Iterator[Notice]:
    """How each name that is not one of ours was read, with a warning where it leaves a choice."""
    first_rows = {row.text("kind"): row for row in reversed(rows)}
    translated = []
    for text, row in sorted(first_rows.items()):
        kind = kind_of(row, valid)
        if fold(text) == fold(kind):
            continue
        if fold(text) in _kinds_by_name("funds"):
            yield warning(
                "fund_not_looked_through",
                "{place}: '{text}' is taken as `equity_type_2`, as a fund is whose assets are "
                "unknown. If they are known, list them instead.",
                place=row.place,
                text=text,
            )
        elif fold(text) not in _kinds_by_name("assumed"):
            translated.append(read_as(text, kind))
        elif kind == "government_bond":
            yield warning(
                "exemption_assumed",
                "{place}: '{text}' is taken as `government_bond`, free of spread and concentration "
                "risk as an EEA state's debt in its own currency is. For another state write "
                "`other_government_bond`, or `bond` if the debt is in a foreign currency.",
                place=row.place,
                text=text,
            )
        else:
            yield warning(
                "equity_type_assumed",
                "{place}: '{text}' is taken as `equity_type_2`. Write `equity_type_1` for shares "
                "that are listed in the EEA or the OECD.",
                place=row.place,
                text=text,
            )
    if translated:
        yield note(
            "kinds_translated",
            "{place}: read {kinds:30}.",
            place=rows[0].table.sheet.place,
            kinds=translated,
        )
