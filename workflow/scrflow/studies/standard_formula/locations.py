"""Where a risk lies: the regions and zones of the annexes, from their codes and names."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from scrflow.core.naming import fold
from scrflow.core.resources import read_resource
from scrflow.models.standard_formula.calibration import load_calibration, shipped_calibrations
from scrflow.models.standard_formula.catastrophe.tables import postal_codes, zones_of

# No country writes its codes as `10-12` or `28 46`, which would pass for 01012 and 02846.
LIST_OF_ZONES = re.compile(r"[0-9]{1,2}([\s-]+[0-9]{1,2})+")


@dataclass(frozen=True)
class Location:
    """`region` is a code of the annexes or a number of Annex III. A small state has its `zone`."""

    region: str
    zone: int | None = None


def geography() -> dict[str, Any]:
    return read_resource("catastrophe/regions.yaml")


@cache
def annex_iii_regions() -> dict[str, str]:
    """The number of each of the 18 regions, by its folded names."""
    regions = enumerate(read_resource("vocabulary/regions.yaml"), start=1)
    numbers = {
        fold(str(name)): str(number) for number, names in regions for name in (number, *names)
    }
    return numbers | {fold(name): str(number) for name, number in geography()["elsewhere"].items()}


@cache
def _locations() -> dict[str, Location]:
    locations = {name: Location(number) for name, number in annex_iii_regions().items()}
    for code, names in geography()["regions"].items():
        locations |= {fold(name): Location(code) for name in (code, *names)}
    for state in geography()["within"]:
        locations |= {
            fold(name): Location(state["region"], state["zone"]) for name in state["names"]
        }
    return locations


def location_of(text: str) -> Location | None:
    return _locations().get(fold(text))


@cache
def zone_counts() -> dict[tuple[str, str], int]:
    """By peril and region, the most zones that any shipped calibration has."""
    counts: dict[tuple[str, str], int] = {}
    for name in shipped_calibrations():
        if figures := load_calibration(name).figures.catastrophe:
            for peril, of_peril in figures.perils.items():
                for region in of_peril.factors:
                    count = len(zones_of(peril, region, figures).weights)
                    counts[peril, region] = max(count, counts.get((peril, region), 0))
    return counts


def zone_of_code(region: str, text: str, zeros_dropped: bool = False) -> int | None:
    """The zone of a whole postal code, or of the part of it that Annex IX lists.

    `zeros_dropped` says that the region's codes went through a spreadsheet, so that 10 was 00010.
    """
    if LIST_OF_ZONES.fullmatch(text):
        return None
    codes, code = postal_codes().get(region, {}), re.sub(r"[\s-]", "", text.upper())
    if region == "UK":
        return codes.get(re.split(r"\d", code)[0])
    length = geography()["postal_digits"].get(region)
    if length is None:
        return codes.get(code) or codes.get(code.zfill(2)) or codes.get(code.removeprefix("0"))
    # Dutch codes end in two letters, and Portuguese ones in three further digits.
    ending = {"NL": "(?:[A-Z]{2})?", "PT": "(?:[0-9]{3})?"}.get(region, "")
    if not (match := re.fullmatch(f"([0-9]{{1,{length}}}){ending}", code)):
        return None
    digits, start = match[1], len(next(iter(codes)))
    is_whole = len(digits) > start or (zeros_dropped and "00" in codes)
    return codes.get(digits.zfill(length)[:start] if is_whole else digits.zfill(start))
