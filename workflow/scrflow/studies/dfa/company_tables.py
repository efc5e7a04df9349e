"""A company's lines and balance sheet from tables, as the keys that a study would state."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold, tidy
from scrflow.core.notices import Notice
from scrflow.core.resources import read_resource
from scrflow.core.schema import Settings, StepSettings, validated
from scrflow.core.segments import SEGMENTS, recognise_segment
from scrflow.data.parsing.header_units import require_one_unit, study_unit
from scrflow.data.parsing.records import Columns, TableRow, money_units, read_rows
from scrflow.data.parsing.table import settle_passed_over
from scrflow.data.parsing.table_settings import OptionalTable
from scrflow.studies.dfa.line_settings import BusinessLine
from scrflow.studies.dfa.settings_parts import OpeningBalance

Keys = dict[str, Any]
Model = TypeVar("Model", bound=Settings)

# The column says which premium is meant, since a header such as 'Premium' could be the earned one.
PREMIUM = "gross_written_premium"
# From these on a figure is taken for a percentage that lacks its sign.
LARGEST_FRACTIONS = {
    "loss_ratio": 5.0,
    "loss_ratio_deviation": 1.0,
    "expense_ratio": 1.0,
    "growth": 1.0,
    "reserve_cv": 1.0,
    "frequency_cv": 1.0,
}
SHARES = (*LARGEST_FRACTIONS, "reinsured_share")
NUMBERS = (PREMIUM, "reserve", "unearned", *SHARES, "policies", "frequency", "severity")
REQUIRED = (PREMIUM, "expense_ratio", "reserve")
LINES = Columns(
    ["line", *REQUIRED],
    ["segment", "pattern", *(name for name in NUMBERS if name not in REQUIRED)],
    NUMBERS,
    SHARES,
    key=["line"],
    largest_fractions=LARGEST_FRACTIONS,
)
BALANCE_SHEET = Columns(["item", "value"], ["maturity"], ["value", "maturity"])


class CompanyTables(StepSettings):
    lines_table: OptionalTable = None
    balance_sheet_table: OptionalTable = None
    unit: str | None = None


def read_company(
    tables: CompanyTables, notices: list[Notice]
) -> tuple[list[TableRow], list[TableRow]]:
    """The rows of the lines, and those of the balance sheet."""
    units, found = study_unit(tables.unit, None), []
    for file, columns in ((tables.lines_table, LINES), (tables.balance_sheet_table, BALANCE_SHEET)):
        rows = read_rows(file, columns, notices) if file else []
        for row in rows:
            if row.position == 0:
                units += money_units(row.table, columns)
        found.append(rows)
    require_one_unit(units)
    settle_passed_over(notices)
    return found[0], found[1]


def with_company_tables(keys: Keys, place: str) -> Keys:
    """A study's keys, with `lines` and `balance_sheet` filled in from its tables."""
    named = {key: keys[key] for key in CompanyTables.model_fields if key in keys}
    line_rows, balance_rows = read_company(validated(CompanyTables, named, place), [])
    filled = dict(keys)
    if line_rows:
        filled["lines"] = _lines(line_rows, _mapping(keys.get("lines"), "lines", place), place)
    if balance_rows:
        stated = _mapping(keys.get("balance_sheet"), "balance_sheet", place)
        sheet, items = balance_rows[0].table.sheet.place, _balance_items(balance_rows)
        filled["balance_sheet"] = _joined(OpeningBalance, items, stated, sheet, "balance_sheet")
    return filled


def _mapping(given: object, key: str, place: str) -> Keys:
    if not isinstance(given, dict | None):
        raise ScrflowError(f"{place}: `{key}` must be keys with values, or be left out.")
    return given or {}


def _joined(model: type[Model], read: Keys, stated: Keys, place: str, key: str) -> Model:
    """The study may add keys to what was `read`, but not contradict it."""
    both = f"{place} (with the study's `{key}`)" if stated else place
    joined = validated(model, read | stated, both)
    by_table = validated(model, stated | read, both)
    if differing := [f"`{name}`" for name, value in joined if getattr(by_table, name) != value]:
        raise ScrflowError(
            f"{place}: the study's `{key}` gives another {listing(differing)}. Remove one of them."
        )
    return joined


def _lines(rows: Sequence[TableRow], stated: Keys, place: str) -> dict[str, BusinessLine]:
    by_name: dict[str, TableRow] = {}
    for row in rows:
        earlier = by_name.setdefault(fold(row.text("line")) or row.text("line"), row)
        if earlier is not row:
            row.refuse("line", f"duplicate of {earlier.place}. Remove one, or add them up.")
    named = {row.text("line"): row for row in rows}
    further = {tidy(str(name)): keys for name, keys in stated.items()}
    for name in further:
        if name not in named:
            raise ScrflowError(
                f"{place}: `lines` names '{name}', which {rows[0].table.sheet.place} does not "
                f"have. {suggestion(name, named)}"
            )
    lines = {}
    for name, row in named.items():
        key = f"lines.{name}"
        added = _mapping(further.get(name), key, place)
        lines[name] = _joined(BusinessLine, _line_keys(row), added, row.place, key)
    return lines


def _line_keys(row: TableRow) -> Keys:
    """An empty cell leaves its key out, so that the key has its default."""
    keys: Keys = {name: value for name, value in row.numbers.items() if value is not None}
    keys |= {name: row.number(name) for name in REQUIRED}
    for name, largest in LARGEST_FRACTIONS.items():
        if abs(value := keys.get(name, 0.0)) >= largest and name not in row.percents:
            row.refuse(
                name, f"{value:g} would be {value:.0%}. Write a fraction, or add the % sign."
            )
    keys["premium"] = keys.pop(PREMIUM)
    if row.text("segment", ""):
        keys["segment"] = row.choice("segment", SEGMENTS, recognise_segment)
    if pattern := row.text("pattern", ""):
        keys["pattern"] = pattern
    return keys


def _balance_items(rows: Sequence[TableRow]) -> Keys:
    vocabulary: Mapping[str, list[str]] = read_resource("vocabulary/balance_sheet.yaml")
    aliases = {fold(alias): item for item, names in vocabulary.items() for alias in names}
    seen: dict[tuple[str, float | None], TableRow] = {}
    items: Keys = {}
    for row in rows:
        item = row.choice("item", OpeningBalance.model_fields, lambda text: aliases.get(fold(text)))
        value, maturity = row.number("value"), row.optional("maturity")
        if item != "bonds" and maturity:
            row.refuse("maturity", "only bonds have a maturity. Leave the cell empty.")
        if (earlier := seen.setdefault((item, maturity or None), row)) is not row:
            row.refuse("item", f"duplicate of {earlier.place}. Remove one, or add them up.")
        if not value and item != "own_funds":
            continue
        if item != "bonds":
            items[item] = value
        elif maturity and maturity.is_integer():
            items.setdefault("bonds", {})[int(maturity)] = value
        else:
            row.refuse("maturity", "bonds need a `maturity` in whole years, from 1. Round it.")
    return items
