"""The rows of `data.exposures`, added up by peril, region and zone."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from scrflow.core.errors import suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import resource_phrase
from scrflow.data.parsing.records import Columns, TableRow
from scrflow.models.standard_formula.catastrophe.exposures import PERILS, PREMIUM_REGIONS, Exposure
from scrflow.models.standard_formula.catastrophe.tables import postal_codes
from scrflow.studies.standard_formula.locations import (
    Location,
    geography,
    location_of,
    zone_counts,
    zone_of_code,
)

SUMS = ("fire", "onshore", "motor")
AMOUNTS = (*SUMS, "premium", "limit")
EXPOSURES = Columns(["peril", "region"], ["entity", "zone", "postal_code", *AMOUNTS], AMOUNTS)
SEPARATORS = re.compile(r"\s*[+;,]\s*")
# No zone's number has more digits, so a longer text in `zone` is a postal code.
ZONE_DIGITS = 3
# Annex IX lists no longer start of a numeric postal code.
START_DIGITS = 2


class Labels(NamedTuple):
    peril: str
    region: str
    zone: str
    postal_code: str


def exposures_of(rows: Sequence[TableRow], entity: str, notices: list[Notice]) -> list[Exposure]:
    """Rows with the same labels are read once, since a list of policies can be very long."""
    alike: dict[Labels, list[TableRow]] = defaultdict(list)
    for row in rows:
        alike[Labels(*(_label(row, name) for name in Labels._fields))].append(row)
    whole = _regions(each for each in alike if len(each.postal_code) > START_DIGITS)
    zeros_dropped = whole - _regions(each for each in alike if each.postal_code.startswith("0"))
    groups: dict[tuple[str, str, tuple[int, ...]], list[TableRow]] = defaultdict(list)
    locations: dict[str, Location] = {}
    for labels, same in alike.items():
        if labels.region not in locations:
            locations[labels.region] = _location(same[0], entity, notices)
        location = locations[labels.region]
        for peril in _perils(same[0], labels.peril):
            zones = _zones(same[0], labels, peril, location, location in zeros_dropped)
            groups[peril, location.region, zones] += same
    notices += _code_notices(alike, locations, entity)
    for location in dict.fromkeys(each for each in locations.values() if each in whole):
        own = {
            labels: rows for labels, rows in alike.items() if locations[labels.region] == location
        }
        notices += _short_code_notices(own, location, location in zeros_dropped, entity)
    return [_exposure(*key, groups[key]) for key in sorted(groups)]


def _label(row: TableRow, name: str) -> str:
    column = row.table.columns.get(name)
    text = "" if column is None else row.table.sheet.text(row.table.rows[row.position], column)
    # A column of codes with gaps is often exported as decimals.
    return text.removesuffix(".0")


def _regions(labels: Iterable[Labels]) -> set[Location | None]:
    return {location_of(region) for region in {each.region for each in labels}}


@cache
def _perils_named(text: str) -> frozenset[str | None]:
    names = {
        fold(n): peril for peril, other in geography()["perils"].items() for n in (peril, *other)
    }
    return frozenset(names.get(fold(part)) for part in SEPARATORS.split(text))


def _perils(row: TableRow, text: str) -> list[str]:
    perils = _perils_named(text)
    if None in perils:
        text = row.text("peril")
        row.refuse("peril", f"'{text}' is not a known peril. {suggestion(text, PERILS)}")
    return [peril for peril in PERILS if peril in perils]


def _location(row: TableRow, entity: str, notices: list[Notice]) -> Location:
    text = row.text("region")
    location = location_of(text)
    if location is None:
        row.refuse(
            "region",
            f"'{text}' is not a known region. Give a code of the annexes "
            f"({', '.join(geography()['regions'])}) with sums insured, or for any other country "
            "its region of Annex III, 5 to 18, with a `premium`.",
        )
    if location.region.isdigit() and location.region not in PREMIUM_REGIONS:
        row.refuse(
            "region",
            f"'{text}' is a part of Europe, where the country decides the method. Give its code, "
            "such as ES; or for a country outside Annex XIII, such as Serbia, 5 with a `premium`.",
        )
    if meanings := geography()["not_iso"].get(text.upper()):
        notice = note(
            "region_not_iso",
            "{place}: {code} is {meant} in the annexes, not {other}.",
            entity=entity,
            place=row.place,
            code=text,
            meant=resource_phrase(meanings[0]),
            other=resource_phrase(meanings[1]),
        )
        notices.append(notice)
    return location


def _zones(
    row: TableRow, labels: Labels, peril: str, location: Location, zeros_dropped: bool
) -> tuple[int, ...]:
    """Empty for the whole region, and wherever zones play no part."""
    count = zone_counts().get((peril, location.region))
    if count is None:
        return ()
    if location.zone or (count == 1 and not labels.zone):
        return (location.zone or 1,)
    parts = SEPARATORS.split(labels.zone) if labels.zone else []
    zones = sorted({_zone(row, part, location.region, count) for part in parts})
    if not labels.postal_code or count == 1:
        return tuple(zones)
    if zones and location.region not in postal_codes():
        return tuple(zones)
    zone = zone_of_code(location.region, labels.postal_code, zeros_dropped)
    if zone is None:
        row.refuse(
            "postal_code",
            f"no zone of {location.region} is known for the code '{labels.postal_code}'. Correct "
            f"it, or leave it empty and give the `zone` of Annex IX, 1 to {count}.",
        )
    if zones and zone not in zones:
        row.refuse(
            "zone",
            f"the postal code {labels.postal_code} lies in zone {zone}, not {labels.zone}. A zone "
            "is a row of Annex IX, not always the start of its codes. Leave one of the two empty.",
        )
    return (zone,)


def _zone(row: TableRow, text: str, region: str, count: int) -> int:
    is_number = text.isdecimal() and len(text) <= ZONE_DIGITS
    if is_number and 1 <= (number := int(text)) <= count:
        as_code = postal_codes().get(region, {}).get(text) if text.startswith("0") else None
        if as_code not in (None, number):
            row.refuse(
                "zone",
                f"'{text}' can be zone {number} of {region}, or the postal code of zone "
                f"{as_code}. Write zones without a leading zero, and codes under `postal_code`.",
            )
        return number
    # A number past the last zone can be a code only where zones are codes, as Ceuta's is in Spain.
    is_code = not is_number or _zones_are_codes(region)
    zone = zone_of_code(region, text) if is_code else None
    if zone is None:
        row.refuse(
            "zone",
            f"'{text}' is not a zone of {region}, whose zones are 1 to {count} (Annex IX). Correct "
            "it, join the zones of a group with +, or give a code in a column `postal_code`.",
        )
    return zone


@cache
def _zones_are_codes(region: str) -> bool:
    """Whether each zone's number is also the start of its postal codes."""
    codes = postal_codes().get(region, {})
    own = {zone for code, zone in codes.items() if code.isdigit() and int(code) == zone}
    return bool(codes) and own == set(codes.values())


def _code_notices(
    alike: dict[Labels, list[TableRow]], locations: dict[str, Location], entity: str
) -> Iterator[Notice]:
    """Where a zone's number could be mistaken for the start of a postal code."""
    first_rows: dict[str, TableRow] = {}
    for labels, rows in alike.items():
        region = locations[labels.region].region
        if not labels.zone.isdecimal() or len(labels.zone) > ZONE_DIGITS or labels.postal_code:
            continue
        first_rows.setdefault(region, rows[0])
        zone = postal_codes().get(region, {}).get(labels.zone, int(labels.zone))
        if _zones_are_codes(region) and zone != int(labels.zone):
            yield warning(
                "zone_read_as_code",
                "{place}: {region} has no zone {code}. It is read as a postal code of zone {zone}.",
                entity=entity,
                place=rows[0].place,
                region=region,
                code=labels.zone,
                zone=zone,
            )
    for region, row in sorted(first_rows.items()):
        if any(map(str.isdigit, postal_codes().get(region, ()))) and not _zones_are_codes(region):
            yield note(
                "zones_are_not_codes",
                "{place}: the zones of {region} are read as rows of Annex IX, which differ from "
                "its postal codes. If they are codes, head the column `postal_code`.",
                entity=entity,
                place=row.place,
                region=region,
            )


def _short_code_notices(
    alike: dict[Labels, list[TableRow]], location: Location, zeros_dropped: bool, entity: str
) -> Iterator[Notice]:
    """Among whole codes, Italy's 10 is either the start of Turin's or all that is left of 00010."""
    region = location.region
    for labels, rows in alike.items():
        code = labels.postal_code
        if len(code) > START_DIGITS or code.startswith("0") or labels.zone or location.zone:
            continue
        if zone_of_code(region, code) not in (None, zone_of_code(region, code, zeros_dropped=True)):
            yield warning(
                "short_postal_code",
                "{place}: among the whole postal codes of {region}, a short one such as {code} can "
                "be the start of a code, or one that lost its leading zeros. It is read as zone "
                "{zone}. Write all codes whole.",
                entity=entity,
                place=rows[0].place,
                region=region,
                code=code,
                zone=zone_of_code(region, code, zeros_dropped),
            )
            return


def _exposure(peril: str, region: str, zones: tuple[int, ...], rows: list[TableRow]) -> Exposure:
    columns = {name: [row.optional(name) for row in rows] for name in AMOUNTS}
    insured = [sum(filter(None, sums)) for sums in zip(*(columns[n] for n in SUMS), strict=True)]
    has_premium = any(columns["premium"])
    for row, premium, sum_insured in zip(rows, columns["premium"], insured, strict=True):
        lacks_premium = premium is None or (sum_insured and not has_premium)
        if region in PREMIUM_REGIONS and lacks_premium and peril != "subsidence":
            row.refuse(
                "premium",
                f"in region {region} the formula charges {peril} on premiums, not on sums insured. "
                "Give the gross `premium` of the contracts that cover it.",
            )
        is_blank = not sum_insured and (premium or all(row.optional(n) is None for n in SUMS))
        if is_blank and (peril, region) in zone_counts():
            row.refuse(
                "fire",
                f"in {region} the formula charges {peril} on sums insured, not on premiums. "
                "Give `fire`, `onshore` or `motor`.",
            )
    limit = None
    if any(each is not None for each in columns["limit"]):
        # A policy without a limit can pay its whole sum insured.
        pairs = zip(columns["limit"], insured, strict=True)
        limit = math.fsum(whole if stated is None else stated for stated, whole in pairs)
    sums = {name: math.fsum(filter(None, columns[name])) for name in (*SUMS, "premium")}
    return Exposure(peril, region, zones, limit=limit, **sums)
