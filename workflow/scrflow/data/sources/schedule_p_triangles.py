"""The companies' triangles of Schedule P, net of reinsurance. Each file has ten accident years."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.data.formats.places import Place
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.sources.schedule_p import PACKAGE, SCHEDULE_P

FIRST_YEARS, YEARS = (1988, 1998), 10
LAST_YEAR = FIRST_YEARS[-1] + YEARS - 1
# The source lacks much of this line's premium in this year, while it has the losses.
MISSING_PREMIUM = ("wkcomp", 2001)


def _rows(path: Path) -> pd.DataFrame:
    rows = pd.read_csv(path, dtype={"GRCODE": str}).rename(columns={"IncurLoss": "IncurredLosses"})
    return rows.assign(GRNAME=rows["GRNAME"].str.strip(), row=rows.index + 2)


def _triangle(entity: str, line: str, rows: pd.DataFrame, file: str) -> Triangle:
    first = int(rows["AccidentYear"].min())
    years, ages = rows["AccidentYear"].to_numpy(), rows["DevelopmentLag"].to_numpy() - 1
    paid, incurred = np.full((2, years.max() - first + 1, YEARS), np.nan)
    paid[years - first, ages] = rows["CumPaidLoss"]
    incurred[years - first, ages] = rows["IncurredLosses"]
    premium = np.full(len(paid), np.nan)
    premium[years - first] = rows["EarnedPremNet"]
    if line == MISSING_PREMIUM[0] and MISSING_PREMIUM[1] in years:
        premium[MISSING_PREMIUM[1] - first] = np.nan
    places = {
        (figure, year, age): Place.within(f"{PACKAGE}/{file}", row=str(row))
        for year, age, row in zip(years.tolist(), ages.tolist(), rows["row"], strict=True)
        for figure in ("paid", "incurred")
    }
    return Triangle(entity, line, first, paid, incurred, premium, places)


def all_triangles() -> Iterator[Triangle]:
    """Of both files, with all their development, under the companies' codes."""
    for path in SCHEDULE_P.find_files("").paths:
        for (code, line), rows in _rows(path).groupby(["GRCODE", "LOB"]):
            yield _triangle(code, line, rows, path.name)


def company_triangles(entities: Sequence[str], year: int, notices: list[Notice]) -> list[Triangle]:
    """Of the companies with these names or codes, as they stood at the end of `year`."""
    if not FIRST_YEARS[0] <= year <= LAST_YEAR:
        raise ScrflowError(
            f"`data.end`: Schedule P has the years {FIRST_YEARS[0]} to {LAST_YEAR}. Choose one."
        )
    path = SCHEDULE_P.find_files("").paths[year >= FIRST_YEARS[1]]
    rows = _rows(path)
    rows = rows[rows["DevelopmentYear"] <= year]
    names = dict(zip(rows["GRCODE"], rows["GRNAME"], strict=True))
    triangles = []
    for code in sorted({_code_of(entity, names, year) for entity in entities}):
        is_shared = list(names.values()).count(names[code]) > 1
        name = f"{names[code]} ({code})" if is_shared else names[code]
        for line, of_line in rows[rows["GRCODE"] == code].groupby("LOB"):
            triangles.append(_triangle(name, line, of_line, path.name).as_at(year))
    notices.append(
        note(
            "schedule_p_triangles",
            "Schedule P data: Casualty Actuarial Society, through the chainladder package. Amounts "
            "are net of reinsurance, and incurred claims include bulk and IBNR reserves. The "
            "source's workers' compensation premium of 2001 is incomplete, and is not used.",
        )
    )
    return triangles


def _code_of(entity: str, names: dict[str, str], year: int) -> str:
    codes = [code for code, name in names.items() if entity == code or fold(entity) == fold(name)]
    if len(codes) > 1:
        raise ScrflowError(f"The entity '{entity}' can be any of {listing(codes)}. Name one.")
    if not codes:
        hint = suggestion(entity, names.values())
        raise ScrflowError(f"Schedule P has no company '{entity}' in {year}. {hint}")
    return codes[0]
