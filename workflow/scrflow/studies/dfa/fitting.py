"""Estimate what a dfa study takes from data: claims histories and the economy."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.triangles import Triangle, read_triangles
from scrflow.models.reserving.chain_ladder import (
    history_of_pattern,
    history_of_triangle,
    paid_shares,
    schedule_p_triangle,
)
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import StudyResults, Tagged
from scrflow.studies.dfa.calibration import calibrate_economy
from scrflow.studies.dfa.model import ClaimsHistory, DfaModel

COLUMNS = {"patterns": "entity line source development_year factor paid_share"}


def fit(data: StudyData, settings: Mapping[str, Any]) -> tuple[DfaModel, StudyResults]:
    notices: list[Notice] = []
    patterns = settings["patterns"]
    triangles = _own_triangles(settings, notices) if settings["triangles"] else {}
    names = {pattern: line for line, pattern in patterns.items() if isinstance(pattern, str)}
    borrowed = {
        name: history_of_triangle(schedule_p_triangle(name, line), False, notices)
        for name, line in names.items()
    }
    if borrowed:
        notices.append(
            note(
                "Payment patterns of Schedule P: Casualty Actuarial Society, through the "
                "chainladder package. A market's triangle is smoother than a company's."
            )
        )
    histories = {
        line: history_of_triangle(triangles[line], True, notices)
        if pattern is None
        else borrowed[pattern]
        if isinstance(pattern, str)
        else history_of_pattern(pattern)
        for line, pattern in patterns.items()
    }
    series, last_year = settings["history"], settings["first_year"] - 1
    economy = calibrate_economy(series, last_year, notices) if series else {}
    if "inflation" in economy and settings["inflation_stated"]:
        raise ScrflowError("`history` has inflation, and `economy.inflation` is set. Remove one.")
    rows = _pattern_rows(histories, settings)
    return DfaModel(histories, economy), StudyResults.of(rows, COLUMNS, notices)


def _own_triangles(settings: Mapping[str, Any], notices: list[Notice]) -> dict[str, Triangle]:
    found, file = read_triangles(settings["triangles"], notices), settings["triangles"]["path"]
    if len({triangle.entity for triangle in found}) > 1:
        raise ScrflowError(f"{file} has triangles of several entities. Keep those of one.")
    lines = [line for line, pattern in settings["patterns"].items() if pattern is None]
    named, chosen = {fold(triangle.name): triangle for triangle in found}, {}
    for line in lines:
        triangle = found[0] if len(found) == len(lines) == 1 else named.get(fold(line))
        if triangle is None:
            hint = suggestion(line, [each.name for each in found])
            raise ScrflowError(f"{file} has no triangle for the line '{line}'. {hint}")
        if (last := triangle.first_origin + len(triangle.paid) - 1) != settings["first_year"] - 1:
            raise ScrflowError(
                f"{file}: the triangle '{triangle.name}' ends in {last}, but `first_year` is "
                f"{settings['first_year']}. Bring it up to the year before, or change `first_year`."
            )
        chosen[line] = triangle
    used = {triangle.name for triangle in chosen.values()}
    if unused := [repr(each.name) for each in found if each.name not in used]:
        notices.append(warning(f"{file}: no line uses the triangle {listing(unused)}."))
    return chosen


def _pattern_rows(histories: Mapping[str, ClaimsHistory], settings: Mapping[str, Any]) -> Tagged:
    for line, history in histories.items():
        pattern = settings["patterns"][line]
        borrowed = f"Schedule P, {pattern}" if isinstance(pattern, str) else "given"
        factors = np.divide(history.numerators, history.denominators)
        for age, pair in enumerate(zip([*factors, 1.0], paid_shares(factors), strict=True), 1):
            values = (settings["entity"], line, "triangle" if history.own else borrowed, age, *pair)
            yield "patterns", dict(zip(COLUMNS["patterns"].split(), values, strict=True))
