"""Höbek's ratio (eq. 5.5), its distribution for each line, and the copula between the lines."""

from functools import partial

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.core.tables import Row
from scrflow.models.copulas.histories import lengths, side_by_side, young_line_notices
from scrflow.models.copulas.named import (
    Copula,
    compare_copulas,
    empirical_copula,
    given_copula,
    ranked_copulas,
)
from scrflow.models.copulas.ranks import tie_notices
from scrflow.models.copulas.vine import fit_vine
from scrflow.models.margins.distributions.diagnostics import describe
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.series import checked_series
from scrflow.models.standard_formula.lines import assign_segments
from scrflow.studies.combined_ratio.model import Line, Model, Portfolio
from scrflow.studies.combined_ratio.settings import FitSettings, GivenCompany
from scrflow.studies.combined_ratio.tables import RatioRow
from scrflow.studies.common.fit_tables import FIT_ROWS, DescriptiveRow, choose_margin, copula_rows
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import StudyResults, fit_each
from scrflow.studies.common.segment_study import segments_stated_in

FAMILIES = ("gamma", "lognormal", "normal", "weibull")
ROW_TYPES = (RatioRow, DescriptiveRow, *FIT_ROWS)


def fit(data: StudyData, settings: FitSettings) -> tuple[Model, StudyResults]:
    rows: list[Row] = []
    notices: list[Notice] = []
    if data.panel is not None:
        panels = dict(list(data.panel.groupby("entity")))
        portfolios = fit_each(panels, partial(_fitted, settings), rows, notices)
    elif settings.parameters:
        portfolios = [_given(name, given, notices) for name, given in settings.parameters.items()]
    return Model(portfolios), StudyResults.of(rows, ROW_TYPES, notices)


def _given(entity: str, company: GivenCompany, notices: list[Notice]) -> Portfolio:
    segments, unknown = assign_segments(list(company.lines), segments_stated_in(company.lines))
    notices += unknown
    lines = []
    for name, line in sorted(company.lines.items()):
        ratio = Distribution(line.family, line.parameters)
        if ratio.finite_moments <= 2:
            raise ScrflowError(
                f"{series_name(entity, name)} has no finite variance. Raise its shape above 2."
            )
        lines.append(Line(name, segments[name], ratio, line.premium, line.reserve))
    copula = Copula("independent")
    if given := company.copula:
        copula = given_copula(given.family, given.parameter, given.tau, given.df, entity)
    return Portfolio(entity, lines, copula, given_capital=company.given_capital)


def _fitted(
    settings: FitSettings, panel: pd.DataFrame, rows: list[Row], notices: list[Notice]
) -> Portfolio:
    entity = panel["entity"].iloc[0]
    last = Period.parse(panel["period"].max())
    segments, unknown = assign_segments(sorted(set(panel["line"])), settings.segments)
    notices += unknown
    lines, histories = [], []
    for name, accounts in panel.groupby("line"):
        ratios = twelve_month_ratios(accounts, settings.premium, notices)
        rows += [RatioRow(entity, name, period, ratio) for period, ratio in ratios.items()]
        history = np.array(checked_series(entity, name, last + (1 - len(ratios)), ratios).ratios)
        margin = _fit_margin(entity, name, history, settings.margin, rows, notices)
        premium = accounts[settings.premium].tail(last.per_year).sum()
        reserve = max(accounts["outstanding_claims"].iloc[-1], 0.0)
        lines.append(Line(name, segments[name], margin, premium, reserve))
        histories.append(history)
    observed = side_by_side(histories)
    if last.per_year > 1:
        notices.append(
            warning(
                "overlapping_ratios",
                "{entity}: the {count} twelve-month ratios overlap, and hold only about {years} "
                "independent years. So the statistical tests look more certain than they are.",
                entity=entity,
                count=len(observed),
                years=len(observed) // last.per_year + 1,
            )
        )
    names = [line.name for line in lines]
    notices += young_line_notices(list(map(len, histories)), names, entity)
    copula, others = _fit_copulas(entity, names, observed, settings, rows, notices)
    stored = [[None if np.isnan(ratio) else ratio for ratio in row] for row in observed.tolist()]
    return Portfolio(entity, lines, copula, others, stored, last)


def twelve_month_ratios(accounts: pd.DataFrame, premium: str, notices: list[Notice]) -> pd.Series:
    """X = (claims paid + expenses + closing reserve) / (opening reserve + premium), by period.

    `accounts` is the panel of one line, and `premium` names its column of premiums.
    """
    entity, line, first_period = accounts[["entity", "line", "period"]].iloc[0]
    name, per_year = series_name(entity, line), Period.parse(first_period).per_year
    accounts = accounts.set_index("period").dropna(axis="columns", how="all")
    paid = ["paid_losses"] if "paid_losses" in accounts else []
    for column in ("outstanding_claims", premium, *paid):
        if column not in accounts or accounts[column].isna().any():
            period = (
                accounts[column].isna().idxmax() if column in accounts else phrase("any period")
            )
            raise ScrflowError(
                phrase(
                    "{name} has no {column} for {period}, which its ratio needs. Add it.",
                    name=name,
                    column=column,
                    period=period,
                )
            )

    def twelve_months(column: str) -> pd.Series:
        return accounts[column].rolling(per_year).sum() if column in accounts else 0.0

    closing = accounts["outstanding_claims"]
    opening = closing.shift(per_year)
    if paid:
        claims = twelve_months("paid_losses") + closing
    else:
        claims = twelve_months("incurred_losses") + opening
        notices.append(
            note(
                "paid_losses_derived",
                "Without paid losses, claims paid are incurred losses less the rise in reserves.",
                entity=entity,
                line=line,
            )
        )
    if "expenses" not in accounts:
        notices.append(
            warning(
                "expenses_missing",
                "{entity}, line '{line}' has no expenses, so its ratio is too low.",
                entity=entity,
                line=line,
            )
        )
    volume = (opening + twelve_months(premium))[per_year:]
    if (volume <= 0).any():
        raise ScrflowError(
            phrase(
                "{name}: opening reserve plus premium is not positive in {period}. Correct it.",
                name=name,
                period=volume.idxmin(),
            )
        )
    return (claims + twelve_months("expenses"))[per_year:] / volume


def _fit_margin(
    entity: str, line: str, ratios: np.ndarray, wanted: str, rows: list[Row], notices: list[Notice]
) -> Distribution:
    """The family that is `wanted`, or for `best` that with the lowest AIC."""
    families = FAMILIES if ratios.min() > 0 else ("normal",)
    if wanted not in ("best", *families):
        raise ScrflowError(
            phrase(
                "{name} has ratios that are not positive. Set `margin: normal`.",
                name=series_name(entity, line),
            )
        )
    if families != FAMILIES:
        notices.append(
            warning(
                "ratios_not_positive",
                "{entity}, line '{line}' has ratios that are not positive, so it is taken as "
                "normal.",
                entity=entity,
                line=line,
            )
        )
    rows.append(DescriptiveRow(entity, line, describe(ratios)))
    return choose_margin(entity, line, ratios, families, wanted, rows)


def _fit_copulas(
    entity: str,
    lines: list[str],
    observed: np.ndarray,
    settings: FitSettings,
    rows: list[Row],
    notices: list[Notice],
) -> tuple[Copula, list[Copula]]:
    """The chosen copula and the other candidates, from the ratios (period, line)."""
    if len(lines) == 1:
        return Copula("independent"), []
    if len(lines) == 2:
        notices += tie_notices(observed, lines, entity)
        fits = compare_copulas(observed)
        candidates = ranked_copulas(fits, settings.criterion)
    else:
        oldest, pair = observed[:, lengths(observed) == len(observed)], None
        if oldest.shape[1] == 2:
            # Two old lines keep the copula that they have without the young ones.
            pair = ranked_copulas(compare_copulas(oldest), settings.criterion)[0].as_pair()
        vine = fit_vine(observed, lines, entity, oldest_pair=pair)
        notices += vine.notices
        candidates = [Copula("vine", vine=vine)]
    candidates += [empirical_copula(observed), Copula("independent")]
    by_family = {copula.family: copula for copula in candidates}
    family = candidates[0].family if settings.copula == "best" else settings.copula
    if family not in by_family:
        if len(lines) > 2:
            raise ScrflowError(
                phrase(
                    "{entity}: the {family} copula joins only two lines. Set `copula: best`.",
                    entity=entity,
                    family=family,
                )
            )
        raise ScrflowError(
            phrase(
                "{entity}: the {family} copula has only positive dependence, and the data's is "
                "not. Set `copula: best`.",
                entity=entity,
                family=family,
            )
        )
    chosen = by_family.pop(family)
    if len(lines) == 2:
        rows += copula_rows(entity, fits, chosen)
    return chosen, list(by_family.values())
