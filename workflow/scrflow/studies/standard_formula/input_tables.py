"""The rows of a standard_formula study's tables, as the formula's inputs."""

import math
import re
from functools import cache

import numpy as np

from scrflow.core.naming import fold
from scrflow.core.resources import read_resource
from scrflow.core.segments import SEGMENTS, recognise_segment
from scrflow.data.parsing.records import Columns, TableRow
from scrflow.data.parsing.row_values import LARGEST_FRACTIONS, currency_of, fraction_of, years_of
from scrflow.models.standard_formula.company import (
    BOND_KINDS,
    COUNTERPARTY_KINDS,
    HOLDING_KINDS,
    CashFlow,
    Counterparty,
    Credit,
    Curve,
    Holding,
    PremiumParts,
    Volume,
)
from scrflow.models.standard_formula.interest import spot_rate
from scrflow.studies.standard_formula.kinds import kind_of

PARTS = ("premium_next", "premium_last", "future_existing", "future_new", "future_new_multi_year")
AMOUNTS = ("premium_volume", "reserve_volume", *PARTS, "written_premium", "provisions")
VOLUMES = Columns(
    ["segment"], ["entity", "region", *AMOUNTS], AMOUNTS, key=["entity", "segment", "region"]
)
CREDIT = ("entity", "rating", "solvency_ratio", "currency", "collateral")
HOLDINGS = Columns(
    ["name", "kind", "value"],
    [*CREDIT, "duration", "maturity", "coupon"],
    ["value", "solvency_ratio", "collateral", "duration", "maturity", "coupon"],
    ["solvency_ratio", "coupon"],
    key=["entity", "name", "kind"],
    largest_fractions=LARGEST_FRACTIONS,
)
COUNTERPARTIES = Columns(
    ["name", "kind", "value"],
    [*CREDIT, "risk_mitigation"],
    ["value", "solvency_ratio", "collateral", "risk_mitigation"],
    ["solvency_ratio"],
    key=["entity", "name", "kind"],
    largest_fractions=LARGEST_FRACTIONS,
)
CASH_FLOWS = Columns(
    ["maturity", "value"],
    ["entity", "currency"],
    ["maturity", "value"],
    key=["entity", "currency", "maturity"],
)
HISTORY = ("earned_premium", "incurred_losses", "opening_reserve", "run_off")
EXPERIENCE = Columns(["segment", "year"], ["entity", *HISTORY], ["year", *HISTORY])
UNRATED = ("", "unrated", "nr", "not rated", "n a", "derecesiz", "sin calificacion")
# Assumed: a stated duration may differ from the payments' by this share, or by half a year.
DURATION_TOLERANCE = 0.25


def segment_of(row: TableRow) -> str:
    return row.choice("segment", SEGMENTS, recognise_segment)


def _region(row: TableRow) -> str:
    if "region" not in row.table.columns:
        return ""
    regions = read_resource("vocabulary/regions.yaml")
    aliases: dict[str, str] = {}
    for number, names in enumerate(regions, start=1):
        aliases |= {fold(str(alias)): names[0] for alias in (number, *names)}
    return row.choice("region", [names[0] for names in regions], lambda t: aliases.get(fold(t)))


@cache
def _credit_step(rating: str) -> int | None:
    """Of a step such as `cqs 2`, or of letters such as `aa-` or `baa2`."""
    if number := re.fullmatch(r"(?:(?:cqs|step) ?)?([0-6])", rating):
        return int(number[1])
    letters = re.sub(r"([1-3]| ?[+−-])$", "", rating)
    for step, spellings in enumerate(read_resource("vocabulary/ratings.yaml")):
        if letters in map(str.lower, spellings):
            return step
    return None


def _credit(row: TableRow) -> Credit:
    text, ratio = row.text("rating", ""), fraction_of(row, "solvency_ratio")
    if fold(text) in (*UNRATED, "exempt"):
        return Credit(None, ratio, exempt=fold(text) == "exempt")
    step = _credit_step(text.lower())
    if step is None:
        row.refuse(
            "rating",
            f"'{text}' is not a known rating. Give a credit quality step from 0 to 6, letters "
            "such as AA- or Baa2, `unrated` or `exempt`.",
        )
    return Credit(step)


def volume_of(row: TableRow) -> Volume:
    stated, parts = row.optional("premium_volume"), [row.optional(part) for part in PARTS]
    if (stated is None) == (parts[0] is None) or (stated is not None and any(parts)):
        row.refuse(
            "premium_volume",
            "give either `premium_volume` (0 if there is none) or its parts from "
            "`premium_next` on.",
        )
    premium = (
        PremiumParts(*(part or 0.0 for part in parts)) if stated is None else PremiumParts(stated)
    )
    written, provisions = (
        row.number(name, None) if name in row.table.columns else None
        for name in ("written_premium", "provisions")
    )
    segment, reserve = segment_of(row), row.number("reserve_volume", None)
    return Volume(segment, premium, reserve, _region(row), written, provisions)


def holding_of(row: TableRow, reporting: str | None, curves: dict[str, Curve]) -> Holding:
    kind, currency = kind_of(row, HOLDING_KINDS), currency_of(row, reporting)
    duration, flows = 0.0, list[tuple[float, float]]()
    if kind in BOND_KINDS:
        if curves:
            _require_curve(row, currency, curves)
        duration, flows = _bond_terms(row, curves.get(currency))
    collateral = row.optional("collateral") or 0.0
    name, value = row.text("name"), row.number("value")
    return Holding(name, kind, value, _credit(row), duration, flows, currency, collateral)


def _bond_terms(row: TableRow, curve: Curve | None) -> tuple[float, list[tuple[float, float]]]:
    """The modified duration, and the payments. Either follows from the other at risk-free rates."""
    duration, maturity = years_of(row, "duration"), years_of(row, "maturity")

    def rate(years: float) -> float:
        return float(spot_rate(curve, years)) if curve else 0.0

    coupon = fraction_of(row, "coupon")
    if duration and maturity is not None and duration > maturity + _slack(maturity):
        row.refuse("duration", f"{duration:g} exceeds the maturity. Give both in years.")
    # Without a coupon the payments are unknown, and a stated duration says more than the maturity.
    if duration is not None and (maturity is None or coupon is None):
        return duration, [(duration * (1 + rate(duration)), 1.0)]
    if maturity is None:
        row.refuse("duration", "a bond or loan needs its `duration` or its `maturity`.")
    flows = [(round(maturity, 9), 1 + (coupon or 0.0))]
    if coupon:  # paid yearly, counting back from the maturity
        flows += [(round(maturity - back, 9), coupon) for back in range(1, math.ceil(maturity))]
    growth = [(years, amount, 1 + rate(years)) for years, amount in flows]
    worth = np.array([amount / factor**years for years, amount, factor in growth])
    terms = np.array([years / factor for years, _, factor in growth])
    implied = float((terms * worth).sum() / worth.sum())
    if duration is not None and abs(duration - implied) > _slack(implied):
        row.refuse(
            "duration",
            f"{duration:g} does not fit the maturity and coupon, which give {implied:.3g}. Leave "
            "`coupon` empty to use the duration, or `duration` to use the payments.",
        )
    return implied if duration is None else duration, flows


def _slack(years: float) -> float:
    return max(DURATION_TOLERANCE * years, 0.5)


def _require_curve(row: TableRow, currency: str, curves: dict[str, Curve]) -> None:
    if currency not in curves:
        which = currency or "the reporting currency"
        row.refuse("currency", f"`data.yield_curve` has no rates for {which}. Add them.")


def counterparty_of(row: TableRow, reporting: str | None) -> Counterparty:
    kind = kind_of(row, COUNTERPARTY_KINDS)
    mitigation = row.optional("risk_mitigation") or 0.0
    collateral = row.optional("collateral") or 0.0
    if "reinsurance" not in kind and (mitigation or (collateral and kind != "mortgage")):
        row.refuse(
            "kind", f"risk mitigation and collateral are not used for {kind}. Net them off `value`."
        )
    name, value, credit = row.text("name"), row.number("value"), _credit(row)
    currency = currency_of(row, reporting)
    return Counterparty(name, kind, value, credit, mitigation, collateral, currency)


def cash_flow_of(row: TableRow, reporting: str | None, curves: dict[str, Curve]) -> CashFlow:
    currency = currency_of(row, reporting)
    _require_curve(row, currency, curves)
    years = years_of(row, "maturity") or row.number("maturity")
    return CashFlow(years, row.number("value", None), currency)
