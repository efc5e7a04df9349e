"""Höbek's ratio (eq. 5.5), its distribution for each line, and the copula between the lines."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.models.copulas.named import (
    COPULA_COLUMNS,
    NAMED,
    Copula,
    compare_copulas,
    empirical_copula,
    given_copula,
)
from scrflow.models.copulas.vine import fit_vine
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import (
    DESCRIPTIVE_COLUMNS,
    DISTRIBUTION_COLUMNS,
    FIT_COLUMNS,
    fit_distribution,
    fit_rows,
)
from scrflow.models.margins.series import checked_series
from scrflow.models.standard_formula.lines import assign_segments
from scrflow.studies.combined_ratio.model import Line, Model, Portfolio
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import Rows, StudyResults, fit_each

FAMILIES = ("gamma", "lognormal", "normal", "weibull")
COLUMNS = {
    "ratios": "entity line period ratio",
    "descriptives": DESCRIPTIVE_COLUMNS,
    "distributions": DISTRIBUTION_COLUMNS,
    "goodness_of_fit": FIT_COLUMNS,
    "copulas": COPULA_COLUMNS,
}


def fit(data: StudyData, settings: Mapping[str, Any]) -> tuple[Model, StudyResults]:
    panel = data.panel
    rows: Rows = []
    notices: list[Notice] = []
    if panel is None:
        portfolios = [
            _given(entity, own, notices) for entity, own in settings["parameters"].items()
        ]
    else:
        entities = dict(list(panel.groupby("entity")))
        portfolios = fit_each(entities, partial(_fitted, settings), rows, notices)
    return Model(portfolios), StudyResults.of(rows, COLUMNS, notices)


def _given(entity: str, company: Mapping[str, Any], notices: list[Notice]) -> Portfolio:
    stated = {name: line["segment"] for name, line in company["lines"].items() if line["segment"]}
    segments, unknown = assign_segments(list(company["lines"]), stated)
    notices += unknown
    lines = [
        Line(
            name,
            segments[name],
            Distribution(line["family"], line["parameters"]),
            line["premium"],
            line["reserve"],
        )
        for name, line in sorted(company["lines"].items())
    ]
    if heavy := [line.name for line in lines if line.ratio.finite_moments <= 2]:
        raise ScrflowError(
            f"{series_name(entity, heavy[0])} has no finite variance. Raise its shape above 2."
        )
    copula = (
        given_copula(**company["copula"], place=entity)
        if company["copula"]
        else Copula("independent")
    )
    return Portfolio(entity, lines, copula, given_capital=company["given_capital"])


def twelve_month_ratios(
    rows: pd.DataFrame, premium: str, name: str, notices: list[Notice]
) -> pd.Series:
    """X = (claims paid + expenses + closing reserve) / (opening reserve + premium), by period."""
    rows, per_year = rows.set_index("period"), Period.parse(rows["period"].iloc[0]).per_year
    has = {column for column in rows if rows[column].notna().any()}
    for column in ("outstanding_claims", premium, *({"paid_losses"} & has)):
        if column not in has or rows[column].isna().any():
            period = rows.index[rows[column].isna()][0] if column in has else "any period"
            raise ScrflowError(
                f"{name} has no {column} for {period}, which its ratio needs. Add it."
            )

    def year(column: str) -> pd.Series:
        return rows[column].rolling(per_year).sum() if column in has else 0.0

    closing = rows["outstanding_claims"]
    opening = closing.shift(per_year)
    if "paid_losses" not in has:
        notices.append(
            note("Without paid losses, claims paid are incurred losses less the rise in reserves.")
        )
    if "expenses" not in has:
        notices.append(warning(f"{name} has no expenses, so its ratio is too low."))
    claims = (
        year("paid_losses") + closing if "paid_losses" in has else year("incurred_losses") + opening
    )
    volume = (opening + year(premium))[per_year:]
    if (volume <= 0).any():
        raise ScrflowError(
            f"{name}: opening reserve plus premium is not positive in {volume.idxmin()}. "
            "Correct it."
        )
    return (claims + year("expenses"))[per_year:] / volume


def _fitted(
    settings: Mapping[str, Any], panel: pd.DataFrame, rows: Rows, notices: list[Notice]
) -> Portfolio:
    entity = panel["entity"].iloc[0]
    last = Period.parse(panel["period"].max())
    segments, unknown = assign_segments(sorted(set(panel["line"])), settings["segments"])
    notices += unknown
    lines, histories = [], []
    for name, own in panel.groupby("line"):
        label = series_name(entity, name)
        ratios = twelve_month_ratios(own, settings["premium"], label, notices)
        values = np.array(checked_series(entity, name, last + (1 - len(ratios)), ratios).ratios)
        rows += [
            ("ratios", {"entity": entity, "line": name, "period": p, "ratio": x})
            for p, x in ratios.items()
        ]
        families = FAMILIES if values.min() > 0 else ("normal",)
        if settings["margin"] not in ("best", *families):
            raise ScrflowError(f"{label} has ratios that are not positive. Set `margin: normal`.")
        if families != FAMILIES:
            notices.append(
                warning(f"{label} has ratios that are not positive, so it is taken as normal.")
            )
        fits = [fit_distribution(values, family) for family in families]
        chosen = min(
            fits, key=lambda f: (f.distribution.family != settings["margin"], f.aic)
        ).distribution
        rows += fit_rows({"entity": entity, "variable": name}, values, fits, chosen.family)
        premium = own[settings["premium"]].tail(last.per_year).sum()
        lines.append(
            Line(
                name, segments[name], chosen, premium, max(own["outstanding_claims"].iloc[-1], 0.0)
            )
        )
        histories.append(values)
    count = min(map(len, histories))
    observed = np.column_stack([values[-count:] for values in histories])
    if last.per_year > 1:
        notices.append(
            warning(
                f"{entity}: the {count} twelve-month ratios overlap, and hold only about "
                f"{count // last.per_year + 1} independent years. Tests and criteria "
                "overstate what they show."
            )
        )
    copula, others = _copulas(
        entity, observed, [line.name for line in lines], settings, rows, notices
    )
    return Portfolio(entity, lines, copula, others, observed.tolist(), last)


def _copulas(
    entity: str,
    observed: np.ndarray,
    lines: list[str],
    settings: Mapping[str, Any],
    rows: Rows,
    notices: list[Notice],
) -> tuple[Copula, list[Copula]]:
    wanted = settings["copula"]
    if len(lines) == 1:
        return Copula("independent"), []
    compared = compare_copulas(observed) if len(lines) == 2 else []
    ranked = sorted(
        ((copula, row) for copula, row in compared if copula),
        key=lambda pair: pair[1][settings["criterion"]],
    )
    options = [copula for copula, _ in ranked]
    if len(lines) > 2:
        vine = fit_vine(observed, lines, entity)
        options, notices[:] = [Copula("vine", vine=vine)], notices + vine.notices
    options += [empirical_copula(observed), Copula("independent")]
    chosen = (
        options[0] if wanted == "best" else next((o for o in options if o.family == wanted), None)
    )
    if chosen is None:
        why = (
            "joins only two lines"
            if len(lines) > 2 and wanted in NAMED
            else "has only positive dependence, and the data's is not"
        )
        raise ScrflowError(f"{entity}: the {wanted} copula {why}. Set `copula: best`.")
    rows += [
        ("copulas", {"entity": entity, "chosen": copula is chosen} | row)
        for copula, row in compared
    ]
    return chosen, [option for option in options if option is not chosen]
