"""Which column a header stands for, in English, Turkish or Spanish."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import cache

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import BRACKETS, fold
from scrflow.core.resources import read_resource
from scrflow.data.formats.grid import Sheet, column_letter
from scrflow.data.parsing.header_units import TIME_COLUMNS, UNIT_WORDS, stated, unit_text

# How well a header fits a name: it is the name, a precise synonym, or could mean something else.
EXACT, PRECISE, LOOSE = 0, 1, 2
# Names of text columns, for which `Policy (number)` is no other figure.
IDENTIFIERS = "policy entity line period year half_year quarter month region rating class".split()
COSTS = ("incurred_losses", "expenses")
TOTAL_WORDS = re.compile(
    r"((grand|sub|genel|ara|gran) ?)?(totals?|toplam|toplami|totales|sum|suma)( .*)?"
    r"|.* (total|subtotal|toplam|toplami)|all|all lines|tum branslar|todos los ramos"
)


def is_total(text: str) -> bool:
    return bool(TOTAL_WORDS.fullmatch(fold(text)))


@cache
def _vocabulary(name: str) -> tuple[set[str], set[str]]:
    entry = read_resource("vocabulary/headers.yaml").get(name, {})
    precise = {fold(header) for header in [name, *entry.get("precise", [])]}
    return precise, {fold(header) for header in entry.get("loose", [])}


def match_rank(header: str, name: str) -> int | None:
    """How well a header fits one of our names; None if not at all."""
    precise, loose = _vocabulary(name)
    if fold(header) == fold(name):
        return EXACT
    bare = UNIT_WORDS.sub("", fold(BRACKETS.sub(" ", header)))
    spellings = {fold(header), bare}
    joined = {spelling.replace(" ", "") for spelling in precise}
    if not spellings & (precise | joined | loose):
        return None
    is_amount = name not in IDENTIFIERS and name not in TIME_COLUMNS
    if is_amount and stated(unit_text(header), "other_figure"):
        return None
    return PRECISE if spellings & (precise | joined) else LOOSE


def recognise(header: str, names: Collection[str], chosen: Mapping[str, str]) -> str | None:
    """The name that a header stands for. `chosen` holds the study's own {name: header}."""
    for name, given in chosen.items():
        if name in names and (header == given or fold(header) == fold(given) != ""):
            return name
    ranks = [(match_rank(header, name), name) for name in names if name not in chosen]
    fitting = [(rank, name) for rank, name in ranks if rank is not None]
    return min(fitting)[1] if fitting else None


def map_columns(
    sheet: Sheet,
    row: int,
    names: Collection[str],
    chosen: Mapping[str, str],
    precise_only: Collection[str],
) -> dict[str, list[int]]:
    """For each name that the row has, the columns that fit it best."""
    fits: dict[str, dict[int, int]] = {}
    for column, header in enumerate(sheet.texts(row)):
        if header and len(header) < 200 and (name := recognise(header, names, chosen)):
            if name in chosen:
                rank: int | None = EXACT if header == chosen[name] else PRECISE
            else:
                rank = match_rank(header, name)
            # Beside 'Claims', 'Claims (%)' is the ratio.
            if rank is not None and name in COSTS and stated(unit_text(header), "share"):
                rank += LOOSE + 1
            if rank is not None and (rank != LOOSE or name not in precise_only):
                fits.setdefault(name, {})[column] = rank
    return {
        name: [column for column, rank in ranks.items() if rank == min(ranks.values())]
        for name, ranks in fits.items()
    }


def only_column(sheet: Sheet, row: int, name: str, columns: Sequence[int], key: str) -> int:
    if len(columns) > 1:
        headers = [f"'{sheet.texts(row)[c]}' (column {column_letter(c)})" for c in columns]
        raise ScrflowError(
            f"{sheet.at(row)}: both {headers[0]} and {headers[1]} can be `{name}`. Choose with "
            f"`{key}.columns: {{{name}: ...}}`, or rename one."
        )
    return columns[0]
