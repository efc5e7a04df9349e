"""The source `tsb`: a quarter's income statements from the Insurance Association of Turkey."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import note, warning
from scrflow.core.periods import Period
from scrflow.core.resources import read_resource
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import Sheet, cell_text
from scrflow.data.formats.paths import WORKBOOKS, FoundFiles, file_place, find_files
from scrflow.data.parsing.numbers import NumberColumn, is_unknown, parse_numbers
from scrflow.data.parsing.periods import find_period
from scrflow.data.sources.extract import REQUIRED, Entity, Extract, Row
from scrflow.data.sources.source import ReaderSettings, Source
from scrflow.data.sources.tsb_market import check_leavers

HEADER_SEARCH_ROWS = 30
DATE_RANGE = re.compile(r"(\d\d?)[./](\d\d?)[./](\d{4})\s*[-–]\s*\d\d?[./](\d\d?)[./](\d{4})")


@dataclass(frozen=True)
class Grid:
    """Where a sheet keeps its companies and its accounts."""

    sheet: Sheet
    header_row: int
    labels: dict[str, int]
    accounts: dict[str, list[int]]


def read_tsb(path: Path, settings: ReaderSettings) -> Extract:
    layout = read_resource("sources/tsb.yaml")
    names = [layout["total_sheet"], *layout["line_sheets"], *layout["subset_sheets"]]
    lines = {_key(name): name for name in names}
    sheets = read_sheets(path, wanted=lambda name: _key(name) in lines)
    grids = {sheet.name: _find_grid(sheet) for sheet in sheets if _key(sheet.name) in lines}
    extract = Extract(file_place(path), total_lines=[layout["total_sheet"]])
    extract.subset_lines = dict(layout["subset_sheets"])

    if not any(grid and {"600", "610"} <= set(grid.accounts) for grid in grids.values()):
        if is_income_statement(path.name):
            raise ScrflowError(
                f"{extract.file} has no sheet of a line with 'Şirket Kodu' and accounts 600, 610. "
                "Download it again, or bring its figures as a `table`."
            )
        extract.notices.append(
            warning(
                "not_an_income_statement",
                "{file} has no sheet of a line with 'Şirket Kodu' and accounts 600, 610, so it was "
                "passed over.",
                file=extract.file,
            )
        )
        return extract

    periods: dict[Period, str] = {}
    for name, grid in grids.items():
        if grid is None:
            raise ScrflowError(
                f"{extract.file}, sheet '{name}': no header with 'Şirket Kodu' under a row of "
                "account codes. Download the workbook again."
            )
        if stated := _stated_period(grid):
            periods.setdefault(stated, name)
    period = _one_period(periods, path, extract)
    for name, grid in grids.items():
        if grid:
            _read_grid(grid, lines[_key(name)], period, settings, extract)
    known = {*lines, *map(_key, layout["other_sheets"])}
    if unknown := [f"'{sheet.name}'" for sheet in sheets if _key(sheet.name) not in known]:
        extract.notices.append(
            warning("unknown_sheets", "Unknown TSB sheet, not read: {sheets}.", sheets=unknown)
        )
    return extract


def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _find_grid(sheet: Sheet) -> Grid | None:
    top = range(min(len(sheet.rows), HEADER_SEARCH_ROWS))
    words = [[cell for cell in sheet.rows[row] if isinstance(cell, str)] for row in top]
    header_rows = [row for row in top if "sirketkodu" in map(_key, words[row])]
    if not header_rows:
        return None

    def codes(row: int) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for column, text in enumerate(sheet.texts(row)):
            if re.fullmatch(r"6[0-9]+", text):
                found.setdefault(text, []).append(column)
        return found

    header_row = header_rows[-1]
    labels = {_key(text): column for column, text in enumerate(sheet.texts(header_row))}
    accounts = max(map(codes, range(header_row + 1)), key=len)
    return Grid(sheet, header_row, labels, accounts) if accounts else None


def _stated_period(grid: Grid) -> Period | None:
    for row in range(grid.header_row):
        for column, text in enumerate(grid.sheet.texts(row)):
            if match := DATE_RANGE.search(text):
                day, month, year, last_month, last_year = map(int, match.groups())
                if (day, month, year) != (1, 1, last_year) or last_month not in (3, 6, 9, 12):
                    raise ScrflowError(
                        f"{grid.sheet.at(row, column)}: '{match[0]}' does not run from 1 January "
                        "to the end of a quarter. Download the quarterly workbook."
                    )
                return Period(year, last_month // 3, 4)
    return None


def _one_period(periods: dict[Period, str], path: Path, extract: Extract) -> Period:
    if len(periods) > 1:
        stated = listing(f"sheet '{sheet}' says {period}" for period, sheet in periods.items())
        raise ScrflowError(f"{extract.file}: {stated}. Correct the wrong sheet's dates.")
    if periods:
        return min(periods)  # the only one
    named = find_period(path.stem)
    if named is None or named.per_year != 4:
        raise ScrflowError(
            f"{extract.file} states no period such as 01.01.2019-31.12.2019 above its header. "
            "End the file's name with the year and quarter, as in '2019 4'."
        )
    extract.notices.append(
        note(
            "period_from_name",
            "{file} states no period; its name says {period}.",
            file=extract.file,
            period=named,
        )
    )
    return named


def _formulas(grid: Grid, settings: ReaderSettings) -> dict[str, tuple[int, list[str]]]:
    """Each measure that the sheet can give, as its sign and its accounts."""
    layout, formulas = read_resource("sources/tsb.yaml"), {}
    left_out = [] if settings.unexpired_risk else layout["unexpired_risk"]
    for measure, formula in layout["measures"][settings.basis].items():
        codes = [code for code in formula["accounts"] if code not in left_out]
        missing = [c for c in codes if c not in grid.accounts and c not in layout["optional"]]
        if not missing:
            formulas[measure] = formula["sign"], [code for code in codes if code in grid.accounts]
        elif measure in (*REQUIRED, "expenses"):
            raise ScrflowError(
                f"{grid.sheet.place} has no column for account {listing(missing)}, which "
                f"{settings.basis} {measure} needs. Download the workbook again."
            )
    return formulas


def _read_grid(
    grid: Grid, line: str, period: Period, settings: ReaderSettings, extract: Extract
) -> None:
    sheet, formulas = grid.sheet, _formulas(grid, settings)
    companies = _companies(grid, extract)
    rows = list(companies.values())
    codes = sorted({code for _, accounts in formulas.values() for code in accounts})
    columns = [
        NumberColumn([sheet.cell(row, column) for row in rows], partial(_at, sheet, rows, column))
        for code in codes
        for column in grid.accounts[code]
    ]
    for column in columns:
        for position, cell in enumerate(column.cells):
            if is_unknown(cell):
                raise ScrflowError(
                    f"{column.place(position)}: '{cell_text(cell)}' says that the figure is not "
                    "known. Write it, or 0 if there is none."
                )
    parsed = iter(parse_numbers(columns, settings.decimal))
    amounts = {}
    for code in codes:
        # TSB leaves a cell empty where a company has no such business.
        copies = [[value or 0.0 for value in next(parsed).values] for _ in grid.accounts[code]]
        if any(copy != copies[0] for copy in copies):
            raise ScrflowError(
                f"{sheet.at(grid.header_row, grid.accounts[code][-1])}: account {code} stands "
                "twice with different figures. Remove the wrong column."
            )
        amounts[code] = copies[0]
    for position, (company, row) in enumerate(companies.items()):
        # Adding 0.0 turns -0.0 into 0.0.
        values = {
            measure: sign * sum(amounts[code][position] for code in accounts) + 0.0
            for measure, (sign, accounts) in formulas.items()
        }
        extract.rows.append(Row(company, line, str(period), values, sheet.at(row)))


def _at(sheet: Sheet, rows: list[int], column: int, position: int) -> str:
    return sheet.at(rows[position], column)


def _companies(grid: Grid, extract: Extract) -> dict[str, int]:
    """The row of each company code. Names change over the years; codes do not."""
    layout, sheet = read_resource("sources/tsb.yaml"), grid.sheet
    companies: dict[str, int] = {}
    labels = {
        row: [
            sheet.text(row, grid.labels[label]) if label in grid.labels else ""
            for label in ("sirketkodu", "sirketadi", "sirkettipi")
        ]
        for row in range(grid.header_row + 1, len(sheet.rows))
    }
    has_market_code = any(code == layout["market_code"] for code, _, _ in labels.values())
    for row, (code, name, kind) in labels.items():
        if not (code.isdigit() or has_market_code) and _is_market_row(grid, row, name, kind):
            code = layout["market_code"]
        if not code.isdigit():
            if any(isinstance(cell, float) and cell for cell in sheet.rows[row]):
                extract.notices.append(
                    note(
                        "no_company_code",
                        "{place} has no company code: left out.",
                        place=sheet.at(row),
                    )
                )
            continue
        if code in companies:
            raise ScrflowError(
                f"{sheet.at(row)}: company {code} also stands in row {companies[code] + 1}. "
                "Remove one of the rows."
            )
        companies[code] = row
        if code == layout["market_code"]:
            role = "market"
        elif code in layout["total_codes"] or kind.startswith("T"):
            role = "total"
        else:
            role = "member" if kind in (layout["non_life_type"], "") else "outside"
        extract.entities[code] = Entity(name or code, role)
    return companies


def _is_market_row(grid: Grid, row: int, name: str, kind: str) -> bool:
    """For a row without a code: by its type, or else by a name such as 'Hayat Dışı Toplam'."""
    layout = read_resource("sources/tsb.yaml")
    accounts = (column for columns in grid.accounts.values() for column in columns)
    if not any(grid.sheet.text(row, column) for column in accounts):
        return False  # a heading
    if _key(layout["market_type"]) in (_key(kind), _key(name)):
        return True
    names_life = "emeklilik" in _key(name) or _key(name).count("hayat") > 1
    is_named = "toplam" in _key(name) and "hayatdisi" in _key(name) and not names_life
    return is_named and _key(kind) in ("", "t", _key(layout["non_life_type"]))


def is_income_statement(name: str) -> bool:
    return "gelir tablosu ozet" in fold(name)


def _is_other_statement(file: Path) -> bool:
    """TSB numbers its workbooks, and the income statement is the fourth."""
    return bool(re.match(r"0?[1-35-9] \D", fold(file.stem))) and not is_income_statement(file.name)


def _keep_income_statements(files: FoundFiles) -> None:
    if names := files.pass_over(lambda file: file.suffix.lower() not in WORKBOOKS):
        files.notices.append(
            note("not_workbooks", "Passed over (not a workbook): {files}.", files=names)
        )
    if names := files.pass_over(_is_other_statement):
        files.notices.append(
            note(
                "other_tsb_files",
                "Passed over (another of TSB's nine workbooks): {files}.",
                files=names,
            )
        )


TSB = Source(
    read_tsb,
    keys=("decimal", "basis", "unexpired_risk"),
    unit="TRY",
    has_market_total=True,
    whole_periods=True,
    find_files=partial(find_files, sift=_keep_income_statements),
    download="tsb",
    check_entity=check_leavers,
    knows_name=is_income_statement,
    marks=("sirket kodu", "sirket tipi", "|600|"),
)
