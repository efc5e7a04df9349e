"""EIOPA's monthly risk-free curves as published: `…_Term_Structures.xlsx`, or its archive.

A sheet has a row of countries, a row of codes, rows of parameters, and a row for each maturity.
"""

import datetime
import re
import tempfile
import zipfile
import zlib
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.resources import read_resource
from scrflow.data.formats.files import read_sheets
from scrflow.data.formats.grid import MAX_FILE_BYTES, Sheet, refuse_beyond
from scrflow.data.formats.paths import file_place
from scrflow.data.parsing.numbers import NumberColumn, parse_numbers
from scrflow.data.parsing.periods import valid_date
from scrflow.data.sources.curve_settings import CurveFile

# As in EUR_31_12_2021_SWP_LLP_20_EXT_40_UFR_3.6: the country, then day, month and year.
CURVE_CODE = re.compile(r"([A-Z]{2,3})_(\d{1,2})_(\d{1,2})_(\d{4})_\w*LLP.*")
WORKBOOK_NAME = re.compile(r"(^|/)[^./~][^/]*term.?structures[^/]*\.xlsx?$", re.IGNORECASE)
SPOT_SHEETS = {"rfr spot no va": False, "rfr spot with va": True}
# The codes stand in the third row; the rest is room for a title.
CODE_SEARCH_ROWS = 10


@dataclass(frozen=True)
class Publication:
    """One sheet of curves. `countries` has the code of each column of rates."""

    sheet: Sheet
    code_row: int
    countries: dict[int, str]
    date: datetime.date

    @property
    def label_column(self) -> int:
        return min(self.countries) - 1

    @property
    def adjusted(self) -> bool:
        """Whether the rates include the volatility adjustment: only then is its row filled."""
        if fold(self.sheet.name) in SPOT_SHEETS:
            return SPOT_SHEETS[fold(self.sheet.name)]
        rows = range(len(self.sheet.rows))
        labelled = [row for row in rows if self.sheet.text(row, self.label_column) == "VA"]
        return any(
            self.sheet.text(row, c)[:1].isdigit() for row in labelled for c in self.countries
        )

    def is_of(self, day: datetime.date) -> bool:
        """A month's curves are dated by its last day, or its last working day."""
        return abs((day - self.date).days) <= 3

    def name(self, column: int) -> str:
        return self.sheet.text(self.code_row - 1, column) or self.countries[column]

    def currency_column(self, currency: str) -> int | None:
        countries = read_resource("eiopa_curves.yaml")["currencies"].get(currency, [])
        return next(
            (c for code in countries for c, its in self.countries.items() if its == code), None
        )

    def reporting_column(self, settings: CurveFile, reporting: str | None, key: str) -> int:
        country = settings.country or settings.columns.get("rate")
        names = [self.name(column) for column in self.countries]
        if not country:
            if reporting is None:
                raise ScrflowError(
                    f"{self.sheet.file} has a curve for each country. Set the study's `currency`, "
                    f"or `{key}.country`."
                )
            if (column := self.currency_column(reporting)) is None:
                raise ScrflowError(
                    f"{self.sheet.place} has no curve for {reporting}. Give a table of its "
                    "maturities and rates instead."
                )
            return column
        fitting = [
            c
            for c, code in self.countries.items()
            if fold(country) in (fold(code), fold(self.name(c)))
        ]
        column = fitting[0] if fitting else self.currency_column(country.upper())
        if column is None:
            raise ScrflowError(
                f"{self.sheet.place} has no curve for `{key}.country: {country}`. "
                f"{suggestion(country, names)}"
            )
        currency = self._currency(column)
        if reporting and currency and currency != reporting:
            raise ScrflowError(
                f"{self.sheet.place}: the curve of {self.name(column)} is for {currency}, and the "
                f"study reports in {reporting}. Correct `{key}.country`, or leave it out."
            )
        return column

    def _currency(self, column: int) -> str | None:
        """None for a country that was added after our list was made."""
        known, country = read_resource("eiopa_curves.yaml"), self.countries[column]
        if self.date.year >= known["euro_since"].get(country, datetime.MAXYEAR):
            return "EUR"
        return next((code for code, its in known["currencies"].items() if country in its), None)

    def rates(self, column: int, settings: CurveFile) -> dict[float, float]:
        sheet, labels = self.sheet, self.label_column
        below = range(self.code_row + 1, len(sheet.rows))
        rows = [row for row in below if sheet.text(row, labels)[:1].isdigit()]

        def place(of_column: int, position: int) -> str:
            return sheet.at(rows[position], of_column)

        cells = [
            NumberColumn([sheet.cell(row, c) for row in rows], partial(place, c))
            for c in (labels, column)
        ]
        maturities, rates = parse_numbers(cells, settings.decimal, settings.key)
        points = {}
        for position, (years, rate) in enumerate(zip(maturities.values, rates.values, strict=True)):
            if years is None or rate is None or abs(rate) >= 1 or years in points:
                raise ScrflowError(
                    f"{place(column, position)}: expected one rate for {self.name(column)} at "
                    "this maturity, as a fraction. Use the file as EIOPA publishes it."
                )
            points[years] = rate
        if not points:
            raise ScrflowError(f"{sheet.place} has no rates. Download the file again.")
        return points


def find_publication(
    settings: CurveFile, valuation_date: datetime.date | None, key: str
) -> Publication | None:
    """None if the files are not EIOPA's. Of several months, that of the valuation date."""
    paths = settings.paths
    # Recent files have their date in their name, which spares reading a folder of them.
    dated = [path for path in paths if valuation_date and f"{valuation_date:%Y%m%d}" in path.name]
    found = _publications(dated, settings, key) or _publications(paths, settings, key)
    if len({each.date for each in found}) <= 1:
        return found[0] if found else None
    for each in found:
        if valuation_date and each.is_of(valuation_date):
            return each
    raise ScrflowError(
        f"{settings.path} has EIOPA's curves of {listing(sorted({each.date for each in found}))}. "
        f"Set `valuation_date` to one of these, or name one file in `{key}`."
    )


def _publications(paths: list[Path], settings: CurveFile, key: str) -> list[Publication]:
    found = []
    for path in paths:
        sheets = [each for each in map(_publication, _sheets(path, settings)) if each]
        if sheets:
            found.append(_chosen(sheets, settings, key))
    return found


def _chosen(sheets: list[Publication], settings: CurveFile, key: str) -> Publication:
    fitting, adjusted = sheets, settings.volatility_adjustment
    if settings.sheet:
        fitting = [each for each in sheets if fold(each.sheet.name) in ("", fold(settings.sheet))]
    if adjusted is not None or len(fitting) > 1:
        fitting = [each for each in fitting if each.adjusted == bool(adjusted)]
    if not fitting:
        offered = (
            f"'{each.sheet.name or each.sheet.file}' ({'with' if each.adjusted else 'without'})"
            for each in sheets
        )
        raise ScrflowError(
            f"{sheets[0].sheet.file}: no spot curves fit `{key}.volatility_adjustment` and "
            f"`{key}.sheet`. It has {listing(offered)} that adjustment. Shocked curves are "
            "not read."
        )
    return fitting[0]


def _publication(sheet: Sheet) -> Publication | None:
    if "shock" in fold(sheet.name) or fold(sheet.name) == "va":
        return None
    for row in range(1, min(len(sheet.rows), CODE_SEARCH_ROWS)):
        matches = map(CURVE_CODE.fullmatch, sheet.texts(row))
        if codes := {column: code for column, code in enumerate(matches) if code and column}:
            day, month, year = map(int, codes[min(codes)].groups()[1:])
            if date := valid_date(year, month, day):
                return Publication(sheet, row, {c: code[1] for c, code in codes.items()}, date)
    return None


def _sheets(path: Path, settings: CurveFile) -> list[Sheet]:
    def wanted(name: str) -> bool:
        return fold(name) in (*SPOT_SHEETS, fold(settings.sheet or ""))

    file = file_place(path)
    if (member := _archived_workbook(path)) is None:
        return read_sheets(path, encoding=settings.encoding, wanted=wanted, key=settings.key)
    name, content = member
    with tempfile.TemporaryDirectory() as folder:
        # The archive's own names are never used as paths.
        copy = Path(folder, "curves.xlsx")
        copy.write_bytes(content)
        try:
            sheets = read_sheets(copy, wanted=wanted)
        except ScrflowError as error:
            raise ScrflowError(str(error).replace(file_place(copy), f"{file}, {name}")) from error
    return [replace(sheet, file=f"{file}, {name}") for sheet in sheets]


def _archived_workbook(path: Path) -> tuple[str, bytes] | None:
    """The name and content of the curves' workbook, if the file is an archive."""
    if not zipfile.is_zipfile(path):
        return None
    file = file_place(path)
    try:
        with zipfile.ZipFile(path) as archive:
            members = [each for each in archive.infolist() if WORKBOOK_NAME.search(each.filename)]
            if not members and path.suffix.lower() != ".zip":
                return None
            if len(members) != 1:
                raise ScrflowError(
                    f"{file} has {len(members)} workbooks named …_Term_Structures.xlsx, where "
                    "EIOPA's monthly archive has one. Unpack it, and name the file of curves."
                )
            refuse_beyond(MAX_FILE_BYTES, members[0].file_size, "bytes when unpacked", file)
            return members[0].filename, archive.read(members[0])
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError) as error:
        raise ScrflowError(f"{file} cannot be unpacked ({error}). Download it again.") from error
