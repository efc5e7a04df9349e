"""Estimate what a dfa study takes from data: claims histories and the economy."""

from collections.abc import Iterator

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import Notice, note, warning
from scrflow.data.parsing.triangle import Triangle
from scrflow.models.reserving.chain_ladder import (
    chain_ladder_of_pattern,
    chain_ladder_of_triangle,
)
from scrflow.models.reserving.development import MIN_AGES, fit_development, paid_shares
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import StudyResults
from scrflow.studies.dfa.calibration import calibrate_economy
from scrflow.studies.dfa.company_tables import read_company
from scrflow.studies.dfa.model import ClaimsHistory, DfaModel
from scrflow.studies.dfa.settings import FitSettings
from scrflow.studies.dfa.tables import PatternRow
from scrflow.studies.dfa.triangles import company_triangles, schedule_p_triangle

# Assumed: a last development factor above this suggests that a tail is missing.
SETTLED_FACTOR = 1.01


def fit(data: StudyData, settings: FitSettings) -> tuple[DfaModel, StudyResults]:
    notices: list[Notice] = []
    # Their figures are among the study's keys by now. This says how they were read.
    read_company(settings.company_tables, notices)
    triangles = company_triangles(settings, notices)
    borrowed = _schedule_p_histories(settings, notices)
    histories = {}
    for line, pattern in settings.patterns.items():
        if pattern is None:
            histories[line] = _fit_triangle(triangles[line], settings.entity, line, notices)
        elif isinstance(pattern, str):
            histories[line] = borrowed[pattern]
        else:
            histories[line] = ClaimsHistory(**vars(chain_ladder_of_pattern(pattern)), own=False)
    model = DfaModel(histories, calibrate_economy(settings, notices))
    if "inflation" in model.economy and settings.inflation_stated:
        raise ScrflowError("`history` has inflation, and `economy.inflation` is set. Remove one.")
    return model, StudyResults.of(_pattern_rows(model, settings), [PatternRow], notices)


def _schedule_p_histories(settings: FitSettings, notices: list[Notice]) -> dict[str, ClaimsHistory]:
    """By Schedule P's name of the line, which several of the study's lines may share."""
    ladders = {}
    for line, pattern in settings.patterns.items():
        if isinstance(pattern, str) and pattern not in ladders:
            triangle = schedule_p_triangle(pattern, line)
            ladders[pattern] = _fit_triangle(triangle, settings.entity, None, notices)
    if ladders:
        notices.append(
            note(
                "schedule_p_patterns",
                "Payment patterns of Schedule P: Casualty Actuarial Society, through the "
                "chainladder package. A market's triangle is smoother than a company's.",
                entity=settings.entity,
            )
        )
    return ladders


def _fit_triangle(
    triangle: Triangle, entity: str, line: str | None, notices: list[Notice]
) -> ClaimsHistory:
    """`line` is the one whose own triangle it is, if any."""
    name, ages = triangle.line, triangle.paid.shape[1]
    if ages < MIN_AGES:
        raise ScrflowError(
            f"The triangle '{name}' has {ages} development years, and Mack's method needs "
            f"{MIN_AGES}. Add years, or give the line a `pattern`."
        )
    development = fit_development(triangle.paid)
    if (development.factors < 1).any():
        notices.append(
            warning(
                "development_factors_raised",
                "The triangle '{triangle}' has development factors below 1, which are raised to "
                "1: no expected payment is negative.",
                entity=entity,
                line=line,
                triangle=name,
            )
        )
    if development.factors[-1] > SETTLED_FACTOR:
        notices.append(
            warning(
                "no_tail_factor",
                "The triangle '{triangle}' still grows by {growth:.1%} in its last year, and no "
                "tail is added.",
                entity=entity,
                line=line,
                triangle=name,
                growth=development.factors[-1] - 1,
            )
        )
    ladder, variances = chain_ladder_of_triangle(triangle.paid, development), development.variances
    return ClaimsHistory(**vars(ladder), own=line is not None, variances=variances.tolist())


def _pattern_rows(model: DfaModel, settings: FitSettings) -> Iterator[PatternRow]:
    for line, history in model.histories.items():
        source = "triangle" if history.own else "given"
        if isinstance(settings.patterns[line], str):
            source = f"Schedule P, {settings.patterns[line]}"
        factors = [*history.factors, 1.0]
        for age, share in enumerate(paid_shares(history.factors)):
            yield PatternRow(settings.entity, line, source, age + 1, factors[age], share)
