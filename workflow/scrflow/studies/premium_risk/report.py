"""The report of a premium_risk study: its first screen, and the order of its sections."""

from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

from scrflow.core.notices import Notice, note
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Text
from scrflow.report.entities import entity_section
from scrflow.report.formats import amount, chance, estimate, percent, rows_where, table
from scrflow.report.money import Money
from scrflow.studies.common.labels import is_external, method_name
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.methods import HYBRIDS
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.sections.capital import capital_blocks
from scrflow.studies.premium_risk.sections.dependence import dependence_blocks
from scrflow.studies.premium_risk.sections.models import data_blocks, model_blocks
from scrflow.studies.premium_risk.sections.robustness import (
    event_sentences,
    robustness_sentences,
    rough,
    without_marks,
)
from scrflow.studies.premium_risk.sections.validation import validation_blocks
from scrflow.studies.premium_risk.sections.what_if import first_allocation, first_method
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings

CALIBRATED_TRUST = (
    "The calibrated model allows for not knowing the model, its parameters, its tails or the "
    "dependence, and its 99.5% is tested on real insurers' books. It cannot "
    "foresee a kind of event that the history gives no hint of, and it leaves out reserve risk."
)
THESIS_TRUST = (
    "The thesis's methods treat their orders, parameters, normal shocks and vine as known. With a "
    "few dozen observations they are not, so the true chance of a loss above their 99.5% figure is "
    "likely to be well over 0.5%."
)
EXTERNAL_TRUST = (
    "The method {} comes from another package, and scrflow has not measured its 99.5% beyond any "
    "back-test on this page."
)
NO_VINE_FIGURES = note(
    "vines_not_drawn",
    "With more than {limit} entities the vines are tabulated but not drawn. "
    "For their figures, run a study with fewer `entities`.",
    limit=MOST_WITH_VINE_FIGURES,
)


@dataclass(frozen=True)
class Headline:
    """What the first screen shows of an entity: its capital by the study's first method."""

    entity: str
    method: str
    year: str
    volume: float
    value: float
    capital: str  # `value` with its Monte Carlo error
    ratio: float
    range: str | None
    range_over: str  # what the range comes from
    unmarked: str | None  # with no event marked
    formula: float
    formula_ratio: float


def compose(results: StudyResults, settings: PremiumRiskReportSettings) -> Document:
    entities, money = by_entity(results.tables, settings.unit)
    periods = results.tables["loss_ratios"]["period"]
    headlines = [_headline(entity, tables) for entity, tables in entities.items()]
    if len(headlines) == 1:
        tables = entities[headlines[0].entity]
        key_figures = _key_figures(headlines[0], tables, money)
        notices = [each for each in results.notices if each.entity == headlines[0].entity]
        summary = [_sentences(headlines[0], tables, money, notices)]
    else:
        key_figures, summary = [], [_ranking(headlines, money)]
        if events := event_sentences(results.notices):
            summary.append(Text(" ".join(events)))
    notices = list(results.notices)
    if len(entities) > MOST_WITH_VINE_FIGURES:
        notices.append(NO_VINE_FIGURES)
    capital = partial(capital_blocks, shock=settings.shock)
    return Document(
        subtitle=f"Premium risk from loss ratios of {periods.min()} to {periods.max()}, "
        f"{money.in_unit}",
        headline=[_one_line(headline, money) for headline in headlines],
        key_figures=key_figures,
        opening=[*summary, _trust(results.tables["forecasts"]["method"])],
        sections=[
            entity_section("Data", entities, data_blocks, settings.expense_share),
            entity_section("Models", entities, model_blocks, settings.refit),
            entity_section("Dependence", entities, dependence_blocks, None),
            entity_section("Capital", entities, capital, money),
            entity_section("Validation", entities, validation_blocks, None),
        ],
        notices=sorted(notices, key=lambda notice: _rank(notice, first_method(results.tables))),
    )


def _rank(notice: Notice, headline_method: str) -> int:
    """What puts the headline in doubt comes first, and what concerns other methods last."""
    if notice.method == headline_method:
        return 0
    return 1 if notice.method is None else 2


def _trust(methods: pd.Series) -> Text:
    """How far each method's figure can be believed, starting with the headline's."""
    sentences = []
    for method in methods.unique():
        if is_external(method):
            sentences.append(EXTERNAL_TRUST.format(method_name(method)))
        else:
            sentences.append(CALIBRATED_TRUST if method == "calibrated" else THESIS_TRUST)
    sentences.append("The ± is the Monte Carlo standard error alone.")
    return Text(" ".join(dict.fromkeys(sentences)))


def _headline(entity: str, tables: Tables) -> Headline:
    method, base = first_method(tables), rows_where(tables["capital"], scenario="base")
    internal = rows_where(base, method=method, basis="unexpected", measure="var").iloc[0]
    formula = rows_where(base, method="standard_formula", measure="scr").iloc[0]
    first, last = rows_where(tables["forecasts"], method=method)["period"].agg(["min", "max"])
    return Headline(
        entity=entity,
        method=method_name(method),
        year=first if first == last else f"{first} to {last}",
        volume=internal["volume"],
        value=internal["value"],
        capital=estimate(internal["value"], internal["mc_error"]),
        ratio=internal["ratio"],
        range=None
        if pd.isna(internal["low"])
        else " to ".join(rough(internal[end]) for end in ("low", "high")),
        range_over="over the networks' seeds" if method in HYBRIDS else "without any one year",
        unmarked=without_marks(tables),
        formula=formula["value"],
        formula_ratio=formula["ratio"],
    )


def _one_line(headline: Headline, money: Money) -> str:
    return (
        f"{headline.entity}: {money.after(headline.capital)} ({percent()(headline.ratio)} of "
        f"premium) by {headline.method}, 99.5% VaR of the unexpected loss; standard formula "
        f"{amount(headline.formula)} ({percent()(headline.formula_ratio)})"
    ) + (f"; {headline.range} {headline.range_over}" if headline.range else "")


def _key_figures(headline: Headline, tables: Tables, money: Money) -> list[KeyFigure]:
    def capital(label: str, shown: str, ratio: float) -> KeyFigure:
        return KeyFigure(label, money.after(shown), f"{percent()(ratio)} of premium")

    internal = capital(f"{headline.method}, 99.5% VaR", headline.capital, headline.ratio)
    bases = set(tables["volumes"]["basis"])
    volume = f"for {headline.year}"
    if bases == {"last_year"}:
        volume = f"last year's premium, taken for {headline.year}"
    elif "last_year" in bases:
        volume += ", partly last year's premium"
    formula_label = f"Standard formula ({tables['volumes']['calibration'].iloc[0]})"
    return [
        replace(internal, detail=f"{internal.detail}; range {headline.range}")
        if headline.range
        else internal,
        capital(formula_label, amount(headline.formula), headline.formula_ratio),
        KeyFigure("Premium volume", money.after(amount(headline.volume)), volume),
    ]


def _sentences(headline: Headline, tables: Tables, money: Money, notices: list[Notice]) -> Block:
    text = (
        f"By the method {headline.method}, {headline.entity} needs {money.after(headline.capital)} "
        f"to cover the unexpected loss of {headline.year} in 199 years out of 200"
    )
    if headline.formula:
        text += f", {headline.value / headline.formula:.2f} times the standard formula"
    ruins = rows_where(tables["ruin"], scenario="base", method="standard_formula")
    ruin = rows_where(ruins, world=first_method(tables), basis="unexpected").iloc[0]
    years = "no simulated year"
    if ruin["probability"]:
        years = f"{chance(ruin['probability'], ruin['mc_error'])} of years"
    text += f". In that model the standard formula's capital is exceeded in {years}."
    # The two largest contributions, but never all the lines.
    largest = first_allocation(tables).iloc[:-1].head(2)
    if len(largest):
        drivers = " and ".join(f"{row.line} ({row.share:.0%})" for row in largest.itertuples())
        text += f" Capital comes above all from {drivers}."
    return Text(" ".join([text, *robustness_sentences(tables, notices)]))


def _ranking(headlines: list[Headline], money: Money) -> Block:
    has_events = any(headline.unmarked for headline in headlines)
    return table(
        f"Entities by capital as a share of premium: 99.5% VaR of the unexpected loss by "
        f"{headlines[0].method}, {money.in_unit}.",
        pd.DataFrame(headlines).sort_values("ratio", ascending=False, kind="stable"),
        [
            ("Entity", "entity"),
            ("Premium", "volume", amount),
            ("Capital", "capital", str),
            (headlines[0].range_over.capitalize(), "range"),
            *([("No event marked", "unmarked")] if has_events else []),
            ("Of premium", "ratio", percent()),
            ("Standard formula", "formula", amount),
            ("Of premium", "formula_ratio", percent()),
        ],
    )
