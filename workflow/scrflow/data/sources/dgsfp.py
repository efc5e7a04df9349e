"""The source `dgsfp`: the Spanish non-life technical account by branch, read by its labels."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import note
from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.core.segments import recognise_segment
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import Cell, Sheet, cell_text
from scrflow.data.formats.paths import file_place
from scrflow.data.parsing.headers import is_total
from scrflow.data.parsing.numbers import NumberColumn, is_unknown, parse_numbers, read_number
from scrflow.data.parsing.periods import find_period, read_period
from scrflow.data.sources.extract import REQUIRED, Entity, Extract, Row
from scrflow.data.sources.source import ReaderSettings, Source

MARKET, TOTAL, SKIP = "Spain", "Total", "skip"
NUMERAL = re.compile(r"^((\d+|[ivx]+|[a-z]) )+")
ITEM_MARK = re.compile(r"^(?:\d+|[ivx]+|[a-z])(?:\.\d+)*[.)]? ", re.IGNORECASE)
EXPORT_WORDS = re.compile(
    r"\b(exported|export date|generated|printed|downloaded|created|updated"
    r"|(exporta|genera|descarga|actualiza|publica)(d[oa]s?|cion)|descarga|impres(o|ion))\b"
)
FULL_DATE = re.compile(r"\b(\d{4}[./-]\d\d?[./-]\d\d?|\d\d?[./-]\d\d?[./-]\d{4})\b")
PLAIN_HEADERS = {"importe", "euros", "valor", "total", "miles de euros", "millones de euros"}


@dataclass(frozen=True)
class Account:
    """One branch's technical account for one period.

    `unknown` holds each figure that is not known, with its place. `heading` stands over the branch
    or, if it only `may_span` it, over an earlier one.
    """

    branch: str
    period: Period
    values: dict[str, float]
    place: str
    unknown: list[tuple[str, str]]
    heading: str
    may_span: bool


def read_dgsfp(path: Path, settings: ReaderSettings) -> Extract:
    layout = read_resource("sources/dgsfp.yaml")
    wordings = layout["labels"] | {measure: [text] for measure, text in settings.labels.items()}
    labels = {_bare(text): measure for measure, texts in wordings.items() for text in texts}
    branches = layout["branches"] | settings.branches
    extract = Extract(file_place(path), [], {MARKET: Entity(MARKET, "market")}, [TOTAL])
    accounts: list[Account] = []
    for sheet in read_sheets(path, encoding=settings.encoding):
        found = [] if sheet.hidden else list(_accounts(sheet, labels, settings.decimal))
        if not found and sheet.name:
            extract.notices.append(
                note(
                    "no_account",
                    "{place} has no technical account: passed over.",
                    place=sheet.place,
                )
            )
        accounts += _with_headings(found, branches, settings.branches)
    if not accounts:
        wanted = " and ".join(f"'{wordings[measure][0]}'" for measure in REQUIRED)
        raise ScrflowError(
            f"{extract.file}: no sheet has figures under the labels {wanted}. Give the file's own "
            "wording with `data.labels: {earned_premium: ..., incurred_losses: ...}`."
        )
    sign = 1
    if sum(account.values.get("incurred_losses", 0) for account in accounts) < 0:
        sign = -1
        extract.notices.append(
            note(
                "costs_turned",
                "{file} shows costs as negative; their sign is reversed.",
                file=extract.file,
            )
        )
    extract.rows = list(_lines(accounts, branches, sign, extract))
    return extract


def _bare(text: str) -> str:
    """A label without the numeral in front or the formula in brackets behind."""
    return NUMERAL.sub("", fold(re.sub(r"\([^()]*[+±=-][^()]*\)\s*$|\(netos de rea.*", "", text)))


def _branch_key(text: str) -> str:
    words = NUMERAL.sub("", fold(text)).split()
    return " ".join(word.removesuffix("s") for word in words if word not in ("de", "del", "ramo"))


def _accounts(sheet: Sheet, labels: dict[str, str], decimal: str | None) -> Iterator[Account]:
    """One account for each column of figures beside the labels, or each row under them."""
    found = [
        (labels[_bare(cell)], row, column)
        for row, cells in enumerate(sheet.rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, str) and _bare(cell) in labels
    ]
    if not set(REQUIRED) <= {measure for measure, _, _ in found}:
        return
    # The day on which a file was saved is not the period of its figures.
    kept = [
        [] if _is_export_detail(sheet.texts(r)) else cells for r, cells in enumerate(sheet.rows)
    ]
    sheet = replace(sheet, rows=kept)
    # Where the labels run across one row, the sheet is transposed, so that they run down a column.
    across = len({row for measure, row, _ in found if measure in REQUIRED}) == 1
    grid = [list(c) for c in zip_longest(*sheet.rows, fillvalue="")] if across else sheet.rows
    view = Sheet(sheet.file, sheet.name, grid)

    def at(row: int, column: int) -> str:
        return sheet.at(column, row) if across else sheet.at(row, column)

    rows: dict[str, int] = {}
    for measure, row, column in found:
        row, column = (column, row) if across else (row, column)
        if measure in rows:
            raise ScrflowError(
                f"{at(row, column)}: the label of {measure} stands a second time. Keep one "
                "account on each sheet."
            )
        rows[measure] = row
    label_column = max(row if across else column for _, row, column in found)
    columns = [
        column
        for column in range(label_column + 1, max(map(len, grid)))
        if any(
            read_number(cell) or is_unknown(cell)
            for cell in (view.cell(rows[measure], column) for measure in REQUIRED)
        )
    ]

    def figures_of(row: int) -> NumberColumn:
        cells = [view.cell(row, column) for column in columns]
        return NumberColumn(cells, lambda position: at(row, columns[position]))

    numbers = parse_numbers([figures_of(row) for row in rows.values()], decimal)
    top = min(rows.values())
    if across:
        title = [text for row in range(label_column) for text in sheet.texts(row)]
    else:
        title = [text for row in range(top) for text in sheet.texts(row)[: label_column + 1]]
    heading = ""
    for position, column in enumerate(columns):
        headers = [view.cell(row, column) for row in reversed(range(top))]
        place = at(rows["earned_premium"], column)
        (branch, *over), period = _identify(headers, title, sheet, len(columns) == 1, place)
        figures = {measure: n.values[position] for measure, n in zip(rows, numbers, strict=True)}
        # An empty premium or loss is not known, unless the other is empty or zero too.
        has_business = any(figures[measure] for measure in REQUIRED)
        unknown = [
            (measure, at(row, column))
            for measure, row in rows.items()
            if is_unknown(view.cell(row, column))
            or (has_business and measure in REQUIRED and not view.text(row, column))
        ]
        # A heading merged over several branches stands in the first one's column only.
        heading = over[0] if over else heading
        values = {measure: value or 0.0 for measure, value in figures.items()}
        yield Account(branch, period, values, place, unknown, heading, may_span=not over)


def _is_export_detail(texts: list[str]) -> bool:
    filled = [text for text in texts if text]
    return len(filled) <= 2 and bool(EXPORT_WORDS.search(fold(" ".join(filled))))


def _may_close_period(text: str) -> bool:
    dates = FULL_DATE.findall(text)
    return not dates or bool({"30", "31"} & set(re.split("[./-]", dates[-1])))


def _with_headings(
    accounts: list[Account], branches: Mapping[str, str], from_study: Mapping[str, str]
) -> list[Account]:
    """'Responsabilidad civil' under 'Automóviles' is motor liability, not general liability."""
    known, mapped = set(map(_branch_key, branches)), set(map(_branch_key, from_study))
    named: list[Account] = []
    for account in accounts:
        heading, branch = _branch_key(account.heading), _branch_key(account.branch)
        joined = f"{account.heading} {ITEM_MARK.sub('', account.branch)}"
        is_branch = heading in known or recognise_segment(account.heading)
        fits = _branch_key(joined) in known or (is_branch and branch == "total")
        if not heading or heading in branch:
            fits = False
        elif account.may_span:
            taken = any((a.branch, a.period) == (joined, account.period) for a in named)
            fits = (fits or recognise_segment(joined)) and not taken
        else:
            fits = fits or (is_branch and branch not in mapped)
        named.append(replace(account, branch=joined) if fits else account)
    return named


def _is_name(header: str, alone: bool) -> bool:
    """Not a number, nor a word such as 'Importe'. 'Total' is a name only beside other columns."""
    number = read_number(header)
    if number is None or number.values:
        return False
    return fold(header) not in PLAIN_HEADERS or (is_total(header) and not alone)


def _identify(
    headers: list[Cell], title: list[str], sheet: Sheet, alone: bool, place: str
) -> tuple[list[str], Period]:
    """A column's names, the nearest first, and its period: from its headers, else the title,
    sheet or file name."""
    texts = [cell_text(cell) for cell in headers if cell_text(cell)]
    stamps = [text for text in texts if read_period(text)]
    names = [text for text in texts if text not in stamps and _is_name(text, alone)]
    stem = Path(sheet.file).stem
    title = list(filter(_may_close_period, title))
    years = sorted({period.year for period in map(find_period, title) if period})
    if len(years) > 1 and not stamps:
        raise ScrflowError(
            f"{place}: the titles above mention the years {listing(years)}. Keep only the year of "
            "the figures there."
        )
    mentions = [p for text in (*stamps[:1], *title, sheet.name, stem) if (p := find_period(text))]
    if not mentions:
        raise ScrflowError(
            f"{place}: no year is stated in the header, the title, or the name of the sheet or "
            "file. Put it in the file's name, as in '2019' or '2019 4T'."
        )
    # "Ejercicio 2019" in a title does not undo "2019 2T" in the file's name.
    first = mentions[0]
    finer = [p for p in mentions if p.year == first.year and p.per_year > 1]
    return names or [sheet.name or stem], (finer or mentions)[0]


def _lines(
    accounts: list[Account], branches: Mapping[str, str], sign: int, extract: Extract
) -> Iterator[Row]:
    lines = {_branch_key(branch): line for branch, line in branches.items()}
    subtotals = set(map(_branch_key, read_resource("sources/dgsfp.yaml")["subtotals"]))
    seen: dict[tuple[str, Period], Account] = {}
    for account in accounts:
        earlier = seen.setdefault((_branch_key(account.branch), account.period), account)
        if earlier is not account:
            raise ScrflowError(
                f"{account.place}: '{account.branch}' for {account.period} also stands at "
                f"{earlier.place}. Remove one."
            )
    parts: dict[tuple[str, Period], list[Account]] = defaultdict(list)
    left_out = []
    for (key, period), account in seen.items():
        whole = " ".join(word for word in key.split() if word != "total")
        has_parts = whole in subtotals and any(
            when == period and other != key and whole in other.split() for other, when in seen
        )
        line = SKIP if has_parts else lines.get(key) or lines.get(whole)
        if line is None and (is_total(account.branch) or key == "no vida"):
            line = TOTAL if whole in ("", "no vida", "ramo", "general") else SKIP
        if line is None:
            raise ScrflowError(
                f"{account.place}: the branch '{account.branch}' has no line. Map it with "
                f"`data.branches: {{{account.branch}: a line, or skip}}`. "
                + suggestion(account.branch, branches)
            )
        if line == SKIP:
            left_out.append(account.branch)
            continue
        if account.unknown and line != TOTAL:
            measure, place = account.unknown[0]
            raise ScrflowError(
                f"{place}: {measure} of '{account.branch}' is not known. Write it, or 0 if there "
                "is none, or leave the branch out with `data.branches: "
                f"{{{account.branch}: skip}}`."
            )
        if not account.unknown:
            parts[line, period].append(account)
    if left_out:
        names = list(dict.fromkeys(left_out))
        extract.notices.append(
            note("branches_left_out", "Left out as subtotals or on request: {names}.", names=names)
        )
    for (line, period), line_accounts in parts.items():
        values: dict[str, float] = defaultdict(float)
        for part in sorted(line_accounts, key=lambda account: _branch_key(account.branch)):
            for measure, value in part.values.items():
                values[measure] += value if measure.endswith("premium") else sign * value
        yield Row(MARKET, line, str(period), dict(values), line_accounts[0].place)


DGSFP = Source(
    read_dgsfp,
    keys=("encoding", "decimal", "labels", "branches"),
    marks=("primas imputadas al ejercicio", "siniestralidad del ejercicio"),
)
