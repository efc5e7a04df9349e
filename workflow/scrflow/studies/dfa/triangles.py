"""Find a line's paid triangle: in the user's file, or in Schedule P."""

import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.table import settle_passed_over
from scrflow.data.parsing.triangle import Triangle
from scrflow.data.parsing.triangle_checks import for_chain_ladder
from scrflow.data.parsing.triangles import read_triangles
from scrflow.data.sources.source_files import find_source_files
from scrflow.studies.dfa.settings import FitSettings


def company_triangles(settings: FitSettings, notices: list[Notice]) -> dict[str, Triangle]:
    """The triangle of each line without a pattern. A single one need not have its line's name."""
    if settings.triangles is None:
        return {}
    found = read_triangles(settings.triangles, notices, figures=["paid"])
    settle_passed_over(notices)
    file = settings.triangles.path
    if len({triangle.entity for triangle in found}) > 1:
        raise ScrflowError(f"{file} has triangles of several entities. Keep those of one.")
    lines = [line for line, pattern in settings.patterns.items() if pattern is None]
    by_name, chosen = {fold(triangle.line): triangle for triangle in found}, {}
    for line in lines:
        triangle = found[0] if len(found) == len(lines) == 1 else by_name.get(fold(line))
        if triangle is None:
            hint = suggestion(line, [each.line for each in found])
            raise ScrflowError(f"{file} has no triangle for the line '{line}'. {hint}")
        triangle = for_chain_ladder(triangle, "triangles", notices)
        last_year = triangle.origins[-1]
        if last_year != settings.first_year - 1:
            raise ScrflowError(
                f"{file}: the triangle '{triangle.line}' ends in {last_year}, but `first_year` is "
                f"{settings.first_year}. Bring it up to the year before, or change `first_year`."
            )
        chosen[line] = triangle
    used = {triangle.line for triangle in chosen.values()}
    if unused := [repr(each.line) for each in found if each.line not in used]:
        notices.append(
            warning(
                "unused_triangles",
                "{file}: no line uses the triangle {names}.",
                entity=settings.entity,
                file=file,
                names=unused,
            )
        )
    return chosen


def schedule_p_triangle(name: str, line: str) -> Triangle:
    """The sample's companies together, as known at the end of its last accident year."""
    path = max(find_source_files("schedule_p", None).paths, key=lambda file: file.name)
    rows = pd.read_csv(path)
    names = sorted(rows["LOB"].unique())
    if name not in names:
        raise ScrflowError(
            f"`lines.{line}.pattern`: Schedule P has no line '{name}'. {suggestion(name, names)}"
        )
    rows = rows[(rows["LOB"] == name) & (rows["DevelopmentYear"] <= rows["AccidentYear"].max())]
    # Companies that report only some years would break the development.
    cells = rows.groupby("GRCODE")["CumPaidLoss"].transform("count")
    complete = rows[cells == cells.max()]
    wide = complete.pivot_table("CumPaidLoss", "AccidentYear", "DevelopmentLag", aggfunc="sum")
    return Triangle("", f"Schedule P, {name}", int(wide.index[0]), wide.to_numpy(float))
