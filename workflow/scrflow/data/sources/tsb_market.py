"""Companies that leave TSB's market row within a year.

The row runs from 1 January. When a company drops out of it, so do its earlier quarters, and the
difference from the quarter before is too small by those.
"""

import math
from collections.abc import Callable, Collection, Iterator, Sequence

from scrflow.core.notices import Notice, warning
from scrflow.core.periods import Period
from scrflow.data.sources.extract import Extract

# Assumed: how closely a company's premium must match what the market's row lacks.
SAME_PREMIUM = 1e-3


def check_leavers(
    extracts: Sequence[Extract],
    entity: str,
    lines: Collection[str],
    is_used: Callable[[Period], bool],
) -> Iterator[Notice]:
    """If `entity` is the market, a warning for each company and quarter."""
    quarters = {Period.parse(each.rows[0].period): each for each in extracts if each.rows}
    markets = [
        (code, each.name)
        for extract in quarters.values()
        for code, each in extract.entities.items()
        if each.role == "market"
    ]
    if not any(entity in (name, f"{name} ({code})") for code, name in markets):
        return
    premiums = {quarter: _premiums(extract, lines) for quarter, extract in quarters.items()}
    for quarter in filter(is_used, sorted(quarters)):
        previous = quarter + -1
        if quarter.part == 1 or previous not in quarters:
            continue
        before = _in_market(quarters[previous], premiums[previous])
        now = _in_market(quarters[quarter], premiums[quarter])
        for code in sorted(before - now):
            yield warning(
                "company_leaves_market",
                "{entity}: {company} ({code}) is no longer in the market's row in {period} "
                "({file}). Unless another company took over its figures, that quarter is too low "
                "by the company's earlier quarters of the year, with {premium:,.0f} of earned "
                "premium. To avoid that, model a group of the companies that stay (`data.groups`), "
                "or set `data.end`.",
                entity=entity,
                company=quarters[previous].entities[code].name,
                code=code,
                period=quarter,
                file=quarters[quarter].file,
                premium=premiums[previous][code],
            )


def _premiums(extract: Extract, lines: Collection[str]) -> dict[str, float]:
    """The year's earned premium so far in these lines, by company code."""
    premiums = dict.fromkeys(extract.entities, 0.0)
    for row in extract.rows:
        if row.line in lines:
            premiums[row.entity] += row.values["earned_premium"] or 0
    return premiums


def _in_market(extract: Extract, premiums: dict[str, float]) -> set[str]:
    """The non-life companies with premium, less one that is listed but that the row leaves out."""
    roles = {code: entity.role for code, entity in extract.entities.items()}
    members = {code for code, role in roles.items() if role == "member" and premiums[code]}
    market = sum(premiums[code] for code, role in roles.items() if role == "market")
    lacking = math.fsum(premiums[code] for code in members) - market
    return {c for c in members if not math.isclose(premiums[c], lacking, rel_tol=SAME_PREMIUM)}
