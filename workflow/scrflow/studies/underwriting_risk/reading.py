"""Read and check the triangles of a study's entities and lines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, each_entity_apart, warning
from scrflow.core.phrases import phrase
from scrflow.data.panel.selection import find_line
from scrflow.data.parsing.table import settle_passed_over
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.parsing.triangles import read_triangles
from scrflow.data.sources.schedule_p_triangles import LAST_YEAR, company_triangles
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk.checks import checked
from scrflow.studies.underwriting_risk.model import Companies, LineClaims
from scrflow.studies.underwriting_risk.settings import ClaimsSettings
from scrflow.studies.underwriting_risk.tables import CellRow

# Of a file that names no company.
ONLY_ENTITY = "Company"


def read_claims(settings: ClaimsSettings) -> tuple[Companies, StudyResults]:
    notices: list[Notice] = []
    found = _chosen_lines(_read(settings, notices), settings, notices)
    by_entity: dict[str, list[Triangle]] = {}
    for triangle in found:
        by_entity.setdefault(triangle.entity, []).append(triangle)
    usable = each_entity_apart(by_entity, lambda name: _usable(by_entity[name], notices), notices)
    rows = [
        row for entity, lines in usable.items() for line in lines for row in _cells(entity, line)
    ]
    return Companies(usable), StudyResults.of(rows, [CellRow], notices)


def _read(settings: ClaimsSettings, notices: list[Notice]) -> list[Triangle]:
    if settings.triangles is None:
        return company_triangles(settings.entities or [], settings.year or LAST_YEAR, notices)
    found = read_triangles(settings.triangles, notices)
    settle_passed_over(notices)
    if settings.triangles.valuation_year is None:
        found = _without_outcomes(found, notices)
    names = {fold(each.entity): each.entity for each in found}
    if list(names) == [""]:
        if len(settings.entities or []) > 1:
            raise ScrflowError(
                f"{settings.triangles.path} names no company. Add a column `entity`, or name one "
                "under `entities`."
            )
        (entity,) = settings.entities or [ONLY_ENTITY]
        found = [replace(each, entity=entity) for each in found]
    elif settings.entities:
        for entity in settings.entities:
            if fold(entity) not in names:
                hint = suggestion(entity, names.values())
                raise ScrflowError(f"{settings.triangles.path} has no entity '{entity}'. {hint}")
        kept = {names[fold(entity)] for entity in settings.entities}
        found = [each for each in found if each.entity in kept]
        notices[:] = [each for each in notices if each.entity is None or each.entity in kept]
    return found


def _without_outcomes(triangles: list[Triangle], notices: list[Notice]) -> list[Triangle]:
    """The CAS database gives every origin its later development too."""
    last = max(each.origins[-1] for each in triangles)
    newest = [each for each in triangles if each.origins[-1] == last]
    if all(each.valuation_year <= last or np.isnan(each.paid).any() for each in newest):
        return triangles
    notices.append(
        warning(
            "full_rectangles",
            "The triangles are full rectangles, and are used as they stood at the end of {year}, "
            "the last origin. Set `triangles.valuation_year` to confirm that.",
            year=last,
        )
    )
    return [each.as_at(last) for each in triangles]


def _chosen_lines(
    triangles: list[Triangle], settings: ClaimsSettings, notices: list[Notice]
) -> list[Triangle]:
    if settings.line_names is None:
        return triangles
    present = sorted({each.line for each in triangles})
    names = settings.line_names
    if settings.has_panel:  # a line may then have premium risk alone
        names = [name for name in names if fold(name) in map(fold, present)] or names
    named = {find_line(name, present) for name in names}
    if (dropped := [line for line in present if line not in named]) and not settings.other_lines:
        notices.append(
            warning(
                "triangles_dropped",
                "The capital leaves out {lines:30}, which `lines` does not name. Set `other_lines` "
                "to `keep` or `drop`.",
                lines=dropped,
            )
        )
    return [each for each in triangles if each.line in named]


def _usable(triangles: Sequence[Triangle], notices: list[Notice]) -> list[LineClaims]:
    entity, year = triangles[0].entity, max(each.valuation_year for each in triangles)
    usable = []
    for given in triangles:
        if (triangle := checked(given)) is None:
            # With premium, it is a risk that would otherwise vanish.
            has_premium = given.premium is not None and given.premium[-1] > 0
            notice = warning(
                "empty_triangle",
                "{entity}: the line '{line}' has no claims at all, and is left out.",
                entity=entity,
                line=given.line,
            )
            notices.append(notice if has_premium else replace(notice, severity="note"))
        elif triangle.valuation_year < year:
            raise ScrflowError(
                phrase(
                    "{place}: {label} ends in {end}, and others in {year}. Bring it up to date, "
                    "leave it out under `lines`, or value all at the end of {end}.",
                    place=triangle.place(0, 0),
                    label=triangle.label,
                    end=triangle.valuation_year,
                    year=year,
                )
            )
        else:
            usable.append(LineClaims.of(triangle))
    if not usable:
        lines = [each.line for each in triangles]
        raise ScrflowError(
            phrase(
                "{entity} has no claims in {lines}. Check the triangles.",
                entity=entity,
                lines=lines,
            )
        )
    return usable


def _cells(entity: str, line: LineClaims) -> Iterator[CellRow]:
    for row, payments in enumerate(line.paid):
        origin, premium = line.first_origin + row, line.premium[row] if line.premium else None
        for age, paid in enumerate(payments):
            if paid is not None:
                incurred = line.incurred[row][age] if line.incurred else None
                yield CellRow(
                    entity, line.line, origin, age + 1, origin + age, paid, incurred, premium
                )
                premium = None
