"""Risk-free curves: a table of maturities and rates, or EIOPA's monthly workbook or archive."""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase
from scrflow.data.parsing.records import Columns, read_rows
from scrflow.data.parsing.row_values import currency_of, fraction_of, high_rates, years_of
from scrflow.data.parsing.table import Table
from scrflow.data.sources.curve_settings import CurveFile
from scrflow.data.sources.eiopa_curves import Publication, find_publication

# Assumed: no risk-free rate is lower.
LOWEST_RATE = -0.1
Points = dict[float, float]


@dataclass(frozen=True)
class SpotCurve:
    """Rates with annual compounding, at rising maturities in years."""

    maturities: list[float]
    rates: list[float]
    # Whether they are known to hold the volatility adjustment.
    adjusted: bool = False


def read_curves(
    settings: CurveFile,
    notices: list[Notice],
    *,
    reporting: str | None,
    currencies: Collection[str] = (),
    valuation_date: datetime.date | None = None,
) -> dict[str, SpotCurve]:
    """By currency code, with the reporting currency's under ''.

    A table gives all its curves. EIOPA's files give that one, and those of `currencies` that they
    have.
    """
    key = settings.key
    if publication := find_publication(settings, valuation_date, key):
        columns = {"": publication.reporting_column(settings, reporting, key)}
        for currency in sorted(set(currencies) - {"", reporting}):
            if (column := publication.currency_column(currency)) is not None:
                columns[currency] = column
        points = {code: publication.rates(c, settings) for code, c in columns.items()}
        notices += _publication_notices(publication, columns.values(), valuation_date)
    elif settings.country or settings.volatility_adjustment is not None:
        raise ScrflowError(
            f"{settings.path} is not EIOPA's workbook or archive, so `country` and "
            f"`volatility_adjustment` cannot choose from it. Leave them out, and choose a "
            f"column with `{key}.columns: {{rate: its header}}`."
        )
    else:
        points = _table_points(settings, reporting, notices)
    adjusted = publication is not None and publication.adjusted
    curves = {
        currency: SpotCurve(sorted(rates), [rates[years] for years in sorted(rates)], adjusted)
        for currency, rates in points.items()
    }
    notices += [
        note(
            "curve_read",
            "{file}: read the curve for {currency}: {count} points, from {first_rate:.3%} at "
            "maturity {first:g} to {last_rate:.3%} at {last:g}.",
            file=settings.path,
            currency=currency or reporting or phrase("the reporting currency"),
            count=len(curve.rates),
            first=curve.maturities[0],
            first_rate=curve.rates[0],
            last=curve.maturities[-1],
            last_rate=curve.rates[-1],
        )
        for currency, curve in curves.items()
    ]
    return curves


def _publication_notices(
    publication: Publication, columns: Collection[int], valuation_date: datetime.date | None
) -> list[Notice]:
    about: dict[str, Any] = {"place": publication.sheet.place, "date": publication.date}
    names = [publication.name(column) for column in columns]
    if publication.adjusted:
        notices = [
            note(
                "eiopa_curves",
                "{place}: EIOPA's curves of {date} for {names}, with the volatility adjustment. "
                "They value the assets too, and are shocked as they stand.",
                names=names,
                **about,
            )
        ]
    else:
        notices = [
            note(
                "eiopa_curves",
                "{place}: EIOPA's curves of {date} for {names}, without the volatility adjustment.",
                names=names,
                **about,
            )
        ]
    if valuation_date and not publication.is_of(valuation_date):
        notices.append(
            warning(
                "curve_of_another_date",
                "{place}: the curves are of {date}, but `valuation_date` is {valuation_date}.",
                valuation_date=valuation_date,
                **about,
            )
        )
    return notices


def _set_aside_parameters(table: Table) -> None:
    """Rows such as 'last liquid point' between the header and the first maturity."""
    column = table.columns["maturity"]
    numbered = [row for row in table.rows if re.search("[0-9]", table.sheet.text(row, column))]

    def is_parameter(row: int) -> bool:
        label, rate = (table.sheet.text(row, table.columns[name]) for name in ("maturity", "rate"))
        is_labelled = label[:1].isalpha() or (not label and rate[:1].isalpha())
        return bool(numbered) and row < numbered[0] and is_labelled

    if rows := table.set_aside(is_parameter):
        table.notices.append(
            note(
                "parameter_rows",
                "{place}: left out row {rows} (parameters above the first maturity).",
                place=table.sheet.place,
                rows=rows,
            )
        )


def _table_points(
    settings: CurveFile, reporting: str | None, notices: list[Notice]
) -> dict[str, Points]:
    numbers = ["maturity", "rate"]
    columns = Columns(
        numbers,
        ["currency"],
        numbers,
        ["rate"],
        # Where the study chooses its column, the others are other curves.
        expects_no_others="rate" not in settings.columns,
        prepare=_set_aside_parameters,
    )
    rows = read_rows(settings, columns, notices)
    notices += high_rates(rows, "rate")
    points: dict[str, Points] = {}
    for row in rows:
        rates = points.setdefault(currency_of(row, reporting), {})
        years = years_of(row, "maturity") or row.number("maturity")
        if years in rates:
            row.refuse("maturity", f"the maturity {years:g} stands twice. Keep one.")
        rates[years] = fraction_of(row, "rate", LOWEST_RATE) or row.number("rate")
    return points
