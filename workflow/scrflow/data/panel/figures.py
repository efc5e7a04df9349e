"""All files' figures in one place, with nothing counted twice."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.data.parsing.periods import common_frequency
from scrflow.data.sources.extract import Entity, Extract, Row

# Two files agree on a figure that was merely saved with other digits.
SAME_FIGURE = 1e-9


@dataclass
class Record:
    """One line's figures for one period, and the place of each.

    `fault` says why they cannot be used. It stops only a study that asks for them.
    """

    place: str
    values: dict[str, float] = field(default_factory=dict)
    places: dict[str, str] = field(default_factory=dict)
    fault: str | None = None

    def at(self, measure: str) -> str:
        return self.places.get(measure, self.place)


History = dict[Period, Record]


@dataclass
class Figures:
    histories: dict[str, dict[str, History]]  # by entity, then line
    entities: dict[str, Entity]
    total_lines: set[str]
    subset_lines: dict[str, str]


def merge_extracts(
    extracts: Sequence[Extract], whole_periods: bool, notices: list[Notice]
) -> Figures:
    """With `whole_periods`, a file is a whole period's statement and a second one must equal it."""
    unplaced = [row for extract in extracts for row in extract.rows if not row.is_placed]
    placed = (replace(each, rows=[row for row in each.rows if row.is_placed]) for each in extracts)
    filled = [extract for extract in placed if extract.rows]
    if unplaced and not filled:
        raise ScrflowError(unplaced[0].fault)
    if not filled:
        raise ScrflowError(
            f"No figures were found in {listing(extract.file for extract in extracts)}. "
            "Check `data.path` and `data.source`."
        )
    stamps = {row.period: row.place for extract in filled for row in reversed(extract.rows)}
    per_year = common_frequency({Period.parse(stamp): place for stamp, place in stamps.items()})
    periods = {stamp: Period.parse(stamp).within(per_year) for stamp in stamps}
    # Oldest first, so that an entity ends up with its latest name.
    filled.sort(
        key=lambda extract: (max(periods[row.period] for row in extract.rows), extract.file)
    )
    if whole_periods:
        _require_same_coverage(filled)

    figures = Figures({}, {}, set(), {})
    for extract in filled:
        figures.entities |= extract.entities
        figures.total_lines |= set(extract.total_lines)
        figures.subset_lines |= extract.subset_lines
        if _add_rows(figures, extract, periods, whole_periods):
            notices.append(
                note(
                    "repeated_figures",
                    "{file} repeats figures of another file; they count once.",
                    file=extract.file,
                )
            )
    _mark_second_spellings(figures, (row for extract in filled for row in extract.rows))
    for row in unplaced:
        _mark_possible_owners(figures, row)
    return figures


def _mark_possible_owners(figures: Figures, row: Row) -> None:
    """A row without its entity, line or period spoils every series that it may belong to."""
    records = [
        record
        for entity, lines in figures.histories.items()
        for line, history in lines.items()
        if row.entity in ("", entity) and row.line in ("", line)
        for record in history.values()
    ]
    if not records:
        raise ScrflowError(row.fault)
    for record in records:
        record.fault = record.fault or row.fault


def _add_rows(
    figures: Figures, extract: Extract, periods: dict[str, Period], whole_periods: bool
) -> bool:
    """Add a file's rows; say whether any repeated another file's."""
    in_this_file, repeats = set(), False
    for row in extract.rows:
        period = periods[row.period]
        history = figures.histories.setdefault(row.entity, {}).setdefault(row.line, {})
        record = history.setdefault(period, Record(row.place))
        record.fault = record.fault or row.fault
        for measure, value in row.values.items():
            if value is None:
                record.places.setdefault(measure, row.place)
                continue
            key = (row.entity, row.line, period, measure)
            if measure in record.values:
                what = phrase(
                    "{column} of {entity}, '{line}', {period}",
                    column=measure,
                    entity=figures.entities[row.entity].name,
                    line=row.line,
                    period=period,
                )
                if key in in_this_file:
                    record.fault = record.fault or phrase(
                        "{place}: duplicate; {figure} is also at {other_place}. Remove "
                        "one, or add them up into one row. If they are of different companies, "
                        "lines or bases, say which in a column, or choose with `data.sheet` or "
                        "`data.where`.",
                        place=row.place,
                        figure=what,
                        other_place=record.at(measure),
                    )
                elif math.isclose(value, record.values[measure], rel_tol=SAME_FIGURE):
                    repeats = True
                else:
                    record.fault = record.fault or phrase(
                        "Two files disagree on {figure}: {place} has {amount:,.10g} and "
                        "{other_place} has {other_amount:,.10g}. Remove the outdated file.",
                        figure=what,
                        place=record.at(measure),
                        amount=record.values[measure],
                        other_place=row.place,
                        other_amount=value,
                    )
                    if whole_periods:
                        raise ScrflowError(record.fault)
            else:
                record.values[measure], record.places[measure] = value, row.place
            in_this_file.add(key)
    return repeats


def _require_same_coverage(extracts: Sequence[Extract]) -> None:
    first: dict[str, tuple[str, set[tuple[str, str]]]] = {}
    for extract in extracts:
        covered = {(row.entity, row.line) for row in extract.rows if any(row.values.values())}
        period = extract.rows[0].period
        file, earlier = first.setdefault(period, (extract.file, covered))
        if earlier != covered:
            company, line = min(earlier ^ covered)
            raise ScrflowError(
                f"Two files disagree on {period}: only one of {file} and {extract.file} has "
                f"figures of company {company} for '{line}'. Remove the outdated file."
            )


def _mark_second_spellings(figures: Figures, rows: Iterable[Row]) -> None:
    """'Fire' beside 'FIRE' is one line typed two ways, and must not become two. So for entities."""
    spellings: dict[tuple[str | None, str], str] = {}
    seen = set()
    for row in rows:
        # Lines are compared within their entity.
        for scope, name in ((None, row.entity), (row.entity, row.line)):
            other = spellings.setdefault((scope, fold(name) or name), name)
            if other != name and (scope, name) not in seen and _differ_in_case_only(name, other):
                seen.add((scope, name))
                fault = phrase(
                    "{place}: '{name}' is elsewhere written '{other}'. Spell it one way.",
                    place=row.place,
                    name=name,
                    other=other,
                )
                for record in (*_records(figures, scope, name), *_records(figures, scope, other)):
                    record.fault = record.fault or fault


def _records(figures: Figures, scope: str | None, name: str) -> list[Record]:
    """Those of the entity `name`, or of the line `name` of the entity `scope`."""
    if scope is not None:
        return list(figures.histories[scope][name].values())
    return [record for history in figures.histories[name].values() for record in history.values()]


def _differ_in_case_only(name: str, other: str) -> bool:
    """Given that their words are the same: 'A+' and 'A-' are still two names."""
    return [c for c in name if not c.isalnum()] == [c for c in other if not c.isalnum()]
