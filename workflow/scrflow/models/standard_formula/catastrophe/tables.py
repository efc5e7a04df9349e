"""The annexes' tables of zones and regions, from resources/catastrophe.

Most of their matrices are not positive semi-definite, and are used as printed. No entry and no
amount is negative, so no sum under a root is.
"""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.resources import resource_path
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures


@dataclass(frozen=True)
class Zones:
    """Zone n is at index n − 1. Where the matrix is not known, all correlations are 1."""

    weights: list[float]
    correlation: np.ndarray
    matrix_known: bool


@cache
def _table(editions: tuple[str, ...], peril: str, name: str) -> list[list[str]]:
    for edition in editions:
        path = resource_path(f"catastrophe/{edition}-{peril}-{name}.csv")
        if path.is_file():
            return list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
    raise ScrflowError(
        f"The calibration has a {peril} factor for {name}, but its `catastrophe.tables` have no "
        "zones there. Remove the factor, or base the calibration on one that has the region."
    )


@cache
def _zones(editions: tuple[str, ...], peril: str, region: str) -> Zones:
    rows = np.array(_table(editions, peril, region)[1:], dtype=float)
    count, matrix = len(rows), rows[:, 2:]
    correlation = matrix if matrix.size else np.ones((count, count))
    return Zones(rows[:, 1].tolist(), correlation, matrix.size > 0 or count == 1)


def zones_of(peril: str, region: str, figures: CatastropheFigures) -> Zones:
    return _zones(tuple(figures.tables), peril, region)


def region_correlation(peril: str, first: str, second: str, figures: CatastropheFigures) -> float:
    """Zero for the regions that are charged on premiums, which the matrices do not hold."""
    header, *rows = _table(tuple(figures.tables), peril, "regions")
    if first not in header or second not in header:
        return 0.0
    return float(rows[header.index(first) - 1][header.index(second)])


@cache
def postal_codes() -> dict[str, dict[str, int]]:
    """Annex IX: by region, the zone of each leading part of a postal code."""
    text = resource_path("catastrophe/postal-codes.csv").read_text(encoding="utf-8")
    zones: dict[str, dict[str, int]] = {}
    for region, zone, codes in list(csv.reader(text.splitlines()))[1:]:
        zones.setdefault(region, {}).update(dict.fromkeys(codes.split(), int(zone)))
    return zones
