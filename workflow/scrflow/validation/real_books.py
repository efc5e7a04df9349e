"""Real insurers' books, and the one-year forecasts that each allows.

Companies are split in two by a checksum of their names. The calibrated model and its prior were
settled on the `design` half alone, and the evidence is quoted from the `trial` half.
"""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from scrflow.data.sources.registry import SOURCES
from scrflow.models.margins.history import History
from scrflow.models.margins.series import first_period

# Thousand USD. Smaller lines of Schedule P are mostly fronting or run-off.
SMALLEST_US_PREMIUM = 1000
US_YEARS = 10
# Of a quarterly book, before its first forecast.
FEWEST_QUARTERS = 20


def half_of(company: str) -> str:
    return "trial" if hashlib.sha256(company.encode()).digest()[0] % 2 else "design"


@dataclass(frozen=True)
class RealBook:
    """`premiums` and `losses` have a PeriodIndex, and a column for each line."""

    market: str
    company: str
    premiums: pd.DataFrame
    losses: pd.DataFrame

    @property
    def half(self) -> str:
        return half_of(self.company)

    @property
    def per_year(self) -> int:
        return 4 if self.premiums.index.freqstr.startswith("Q") else 1

    def histories(self) -> list[History]:
        """Each line from its first premium. A period that is missing later counts as empty."""
        histories = []
        for line, premiums in self.premiums.fillna(0.0).items():
            premiums = premiums.loc[premiums.ne(0).idxmax() :]
            losses = self.losses[line].loc[premiums.index].fillna(0.0).tolist()
            start = first_period(premiums)
            histories.append(History(self.company, line, start, premiums.tolist(), losses))
        return histories

    def part(self, periods: slice, lines: pd.Index) -> "RealBook":
        premiums, losses = (table.iloc[periods][lines] for table in (self.premiums, self.losses))
        return RealBook(self.market, self.company, premiums, losses)


@dataclass(frozen=True)
class Forecast:
    """A book's past, and the year that followed it."""

    past: RealBook
    volumes: pd.Series
    ratios: pd.Series

    @property
    def loss_ratio(self) -> float:
        return float(self.ratios @ self.volumes / self.volumes.sum())


def _books(market: str, panel: pd.DataFrame, frequency: str) -> Iterator[RealBook]:
    panel = panel.assign(period=pd.PeriodIndex(panel["period"].astype(str), freq=frequency))
    for company, rows in panel.groupby("entity"):
        wide = rows.pivot_table(["earned_premium", "incurred_losses"], "period", "line")
        wide = wide.reindex(pd.period_range(wide.index.min(), wide.index.max()))
        yield RealBook(market, str(company), wide["earned_premium"], wide["incurred_losses"])


def schedule_p_books() -> Iterator[RealBook]:
    """Each accident year's losses as they stood at its end."""
    names = {"GRCODE": "entity", "LOB": "line", "AccidentYear": "period"}
    names |= {"EarnedPremNet": "earned_premium"}
    names |= dict.fromkeys(["IncurLoss", "IncurredLosses"], "incurred_losses")
    files = SOURCES["schedule_p"].find_files("").paths
    panel = pd.concat(pd.read_csv(file).rename(columns=names) for file in files)
    # Much of that year's premium is missing from the source.
    faulty = (panel["line"] == "wkcomp") & (panel["period"] == 2001)
    return _books("United States", panel[(panel["DevelopmentLag"] == 1) & ~faulty], "Y")


def quarterly_books(folder: Path) -> Iterator[RealBook]:
    """From third parties' files, which scrflow does not ship: see docs/validation.md."""
    yield from _books("Colombia", pd.read_csv(folder / "colombia/insurers_quarterly.csv"), "Q")

    rows = pd.read_csv(folder / "costa-rica/ins_quarterly.csv")
    names = {"aseguradora": "entity", "ramo": "line"}
    names |= {"primas_netas": "earned_premium", "siniestros_netos": "incurred_losses"}
    rows["period"] = rows["anio"].astype(str) + "Q" + rows["trimestre"].astype(str)
    yield from _books("Costa Rica", rows.rename(columns=names), "Q")

    items = pd.read_csv(next(folder.glob("eiopa/SQ_*.csv"))).query("`Business type` == 'Non-Life'")
    items = items.assign(entity=items["Reporting country"], line="Non-life")
    items["period"] = items["Reference period"].str.replace(" ", "")
    # EEA sums the others, and many countries' claims of 2016 are empty.
    items = items.query("entity != 'EEA' and period >= '2017'")
    rows = items.pivot_table("Value", ["entity", "line", "period"], "Item code").reset_index()
    rows = rows.rename(columns={"R0300": "earned_premium", "R0400": "incurred_losses"})
    for book in _books("EIOPA countries", rows, "Q"):
        yield RealBook(book.market, book.company, *map(_discrete, (book.premiums, book.losses)))


def _discrete(year_to_date: pd.DataFrame) -> pd.DataFrame:
    amounts, is_first = year_to_date.diff(), year_to_date.index.quarter == 1
    amounts[is_first] = year_to_date[is_first]
    return amounts


def forecasts_of(book: RealBook) -> Iterator[Forecast]:
    """One at each year's end, so that no outcome is counted twice."""
    per_year, periods = book.per_year, book.premiums.index
    first = US_YEARS if per_year == 1 else FEWEST_QUARTERS
    for seen in range(first, len(periods) - per_year + 1):
        if periods[seen].start_time.month != 1:
            continue
        start = seen - US_YEARS if per_year == 1 else 0
        if per_year == 1:
            is_written = (book.premiums.iloc[start : seen + 1] >= SMALLEST_US_PREMIUM).all()
        else:
            years = (book.premiums.iloc[at : at + per_year] for at in (seen - per_year, seen))
            is_written = pd.concat([year.sum(skipna=False) > 0 for year in years], axis=1).all(
                axis=1
            )
        lines = book.premiums.columns[is_written]
        if len(lines):
            after = book.part(slice(seen, seen + per_year), lines)
            volumes = after.premiums.sum()
            yield Forecast(
                book.part(slice(start, seen), lines), volumes, after.losses.sum() / volumes
            )
