"""The ultimate claim frequency, from policies and claims by underwriting year (Usta's 4.6)."""

from collections.abc import Mapping

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note
from scrflow.core.tables import Row
from scrflow.studies.pure_premium.settings import UnderwritingYear


class UnderwritingYearRow(Row, table="underwriting_years"):
    """A year that is too young to count has no `ultimate_claims`."""

    year: int
    policies: int
    claims: int
    frequency: float
    ultimate_claims: float | None
    ultimate_frequency: float | None


def ultimate_frequency(
    years: Mapping[int, UnderwritingYear], mature_years: int, notices: list[Notice]
) -> tuple[float, list[UnderwritingYearRow]]:
    """Ultimate claims over policies, pooled over the years whose ultimate claims are known."""
    if any(len(year.claims) > 1 for year in years.values()):
        ultimates = _developed(years, notices)
    else:
        ultimates = _mature(years, mature_years, notices)
    if not sum(ultimates.values()):
        raise ScrflowError("The `underwriting_years` that count have no claims. Add their claims.")
    rows = []
    for year, counts in sorted(years.items()):
        policies, claims, ultimate = counts.policies, counts.claims[-1], ultimates.get(year)
        frequency = None if ultimate is None else ultimate / policies
        rows.append(
            UnderwritingYearRow(year, policies, claims, claims / policies, ultimate, frequency)
        )
    return sum(ultimates.values()) / sum(years[year].policies for year in ultimates), rows


def _mature(
    years: Mapping[int, UnderwritingYear], mature_years: int, notices: list[Notice]
) -> dict[int, float]:
    """Usta's rule: young years still lack claims, so only old ones count."""
    last = max(years) - mature_years + 1
    if min(years) > last:
        raise ScrflowError(
            f"None of the `underwriting_years` is {mature_years} years old. Add older ones, list "
            "each year's claims by age, or lower `mature_years`."
        )
    notices.append(
        note(
            "frequency_of_mature_years",
            "The frequency is that of the underwriting years up to {last}, whose claims are taken "
            "as complete.",
            last=str(last),
        )
    )
    return {year: counts.claims[0] for year, counts in years.items() if year <= last}


def _developed(years: Mapping[int, UnderwritingYear], notices: list[Notice]) -> dict[int, float]:
    """The chain ladder on the counts, without a tail."""
    histories = {year: counts.claims for year, counts in years.items()}
    latest = max(year + len(claims) - 1 for year, claims in histories.items())
    for year, claims in histories.items():
        if year + len(claims) - 1 < latest:
            raise ScrflowError(
                f"`underwriting_years.{year}.claims` has {len(claims)} counts. Give one for each "
                f"year from {year} to {latest}."
            )
        # Claims that close without payment lower a count a little; increments fall by far more.
        if claims[-1] < max(claims) / 2:
            raise ScrflowError(
                f"`underwriting_years.{year}.claims` falls from {max(claims)} to {claims[-1]}. "
                "Give cumulative counts."
            )
    factors = []
    for age in range(1, max(map(len, histories.values()))):
        pairs = [claims[age - 1 : age + 1] for claims in histories.values() if len(claims) > age]
        before, after = np.sum(pairs, axis=0)
        if not before:
            raise ScrflowError(
                f"The older `underwriting_years` have no claims at the age {age}, so the younger "
                "ones cannot be developed. Give only each year's claims so far."
            )
        factors.append(after / before)
    notices.append(
        note(
            "frequency_by_chain_ladder",
            "The frequency develops each underwriting year's claims by the chain ladder, and takes "
            "them as complete after {years} years.",
            years=len(factors) + 1,
        )
    )
    return {
        year: claims[-1] * float(np.prod(factors[len(claims) - 1 :]))
        for year, claims in histories.items()
    }
