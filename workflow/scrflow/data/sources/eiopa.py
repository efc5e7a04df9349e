"""The source `eiopa`: premiums, claims and expenses by country, quarterly or annual."""

from dataclasses import replace
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.data.formats.paths import file_place
from scrflow.data.parsing.table import TableOptions, read_tables, table_read
from scrflow.data.parsing.table_settings import TABLE_KEYS
from scrflow.data.sources.extract import Entity, Extract, Row
from scrflow.data.sources.source import ReaderSettings, Source

COLUMNS = {
    "entity": "Reporting country",
    "period": "Reference period",
    "line": "Business type",
    "code": "Item code",
    "value": "Value",
}
# Rows of template S.05.01. Labels repeat ("Net"), so only the codes identify an item.
ITEMS = {
    "R0200": "written_premium",
    "R0300": "earned_premium",
    "R0400": "incurred_losses",
    "R0550": "expenses",
    "R1200": "other_expenses",
}
LINE, MARKET = "Non-Life", "EEA"


def read_eiopa(path: Path, settings: ReaderSettings) -> Extract:
    options = replace(TableOptions.of(settings), columns=COLUMNS | settings.columns)
    expected = "EIOPA's columns " + ", ".join(COLUMNS.values())
    extract = Extract(file_place(path))
    for table in read_tables(path, COLUMNS, set(COLUMNS).issubset, expected, options):
        columns = table.columns
        table.rows = [
            row
            for row in table.rows
            if table.sheet.text(row, columns["code"]).upper() in ITEMS
            and fold(table.sheet.text(row, columns["line"])) == fold(LINE)
        ]
        values = table.numbers([columns["value"]])[columns["value"]].values
        records = zip(table.texts("entity"), table.periods(), table.texts("code"), strict=True)
        for position, (country, period, code) in enumerate(records):
            figures = {ITEMS[code.upper()]: values[position]}
            place = table.place(columns["value"], position)
            extract.rows.append(Row(country, LINE, str(period), figures, place))
            role = "market" if fold(country) == fold(MARKET) else "member"
            extract.entities[country] = Entity(country, role)
        extract.notices += [table_read(table), *table.notices]
    if not extract.rows:
        raise ScrflowError(
            f"{extract.file} has no {LINE} rows with the item codes {', '.join(ITEMS)}. Download "
            "EIOPA's 'Premiums, claims and expenses'."
        )
    return extract


EIOPA = Source(
    read_eiopa,
    keys=TABLE_KEYS,
    unit="million EUR",
    has_market_total=True,
    download="eiopa_statistics",
    marks=("reporting country", "item code"),
)
