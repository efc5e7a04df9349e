"""The report of a pure_premium study (Usta's Tables 4.1-4.6)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Section, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import amount, estimate, fixed, rows_where, table, with_estimates
from scrflow.report.money import Money
from scrflow.studies.common.fit_blocks import fit_blocks, parameter_table
from scrflow.studies.common.labels import family_name
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.model import PORTFOLIO
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings


def compose(results: StudyResults, settings: PurePremiumReportSettings) -> Document:
    tables = results.tables
    # Premiums are for one policy, so they stay in the data's tables unit.
    money = Money.fitting(1.0, settings.unit)
    portfolio = tables["premium"].set_index("class").loc[PORTFOLIO]
    capital = with_estimates(tables["capital"])
    thesis = rows_where(capital, basis="unexpected", measure="tvar").iloc[0]
    book = rows_where(capital, basis="book", measure="tvar")
    # Results of format version 1 have only Usta's figure.
    risk, name = (book.iloc[0], "risk capital") if len(book) else (thesis, "Usta's risk capital")
    pure = money.after(estimate(portfolio.pure_premium, portfolio.mc_error))
    gross, level = amount(portfolio.gross_premium), f"{100 * settings.level:g}%"
    policies = f"policies: {thesis.volume / portfolio.pure_premium:,.0f}"
    classes = split_entities(tables, "parameters")
    sections = [Section("Premium", _premium_blocks(tables, capital, money, settings))]
    if len(tables.get("underwriting_years", ())):
        sections.append(Section("Frequency", [_frequency_table(tables["underwriting_years"])]))
    if len(tables["reserves"]):
        sections.append(Section("Reserve", _reserve_blocks(tables, money)))
    source = "fitted to claims" if len(tables["descriptives"]) else "from given parameters"
    return Document(
        subtitle=f"Pure premium from claim size and delay, {source}, {money.in_unit}",
        headline=[f"Pure premium {pure} a policy, gross {gross}; {name} {risk.shown} ({policies})"],
        key_figures=[
            KeyFigure("Pure premium", pure, f"at a frequency of {portfolio.frequency:.4g}"),
            KeyFigure("Gross premium", money.after(gross), f"loading {settings.loading:g}"),
            KeyFigure(
                f"{name[0].upper()}{name[1:]}, {level} CTE", money.after(risk.shown), policies
            ),
        ],
        opening=[
            *_fit_sentences(classes[PORTFOLIO]),
            Text(
                f"Claims are discounted at {100 * settings.discount_rate:g}% simple interest. "
                "The book's risk capital covers chance in the number and size of its claims, not "
                "an error in the frequency or in the model. The ± is the Monte Carlo standard "
                "error."
            ),
            Text(
                f"Usta's risk capital is {money.after(thesis.shown)}. It covers only chance in the "
                f"mean of {settings.sample_size:,} claims, whatever the size of the book."
            ),
        ],
        sections=[*sections, entity_section("Model", classes, _model_blocks, money)],
        notices=list(results.notices),
    )


def _fit_sentences(tables: Tables) -> list[Block]:
    if tables["descriptives"].empty:
        return []
    sizes, sentences = rows_where(tables["distributions"], variable="size"), []
    observed = rows_where(tables["descriptives"], variable="size").iloc[0]
    for used in sizes[sizes["chosen"]].itertuples():  # none if the size is empirical
        test = "rejects" if used.ks_p < 0.05 else "does not reject"
        sentences.append(
            f"The {family_name(used.family).lower()} size has a mean of {amount(used.mean)} "
            f"where the claims have {amount(observed['mean'])}, and the Kolmogorov-Smirnov "
            f"test {test} it."
        )
    sentences.append(_ranking_sentence("size", sizes))
    sentences.append(_ranking_sentence("copula", tables["copulas"].dropna(subset="aic")))
    sentences.append(f"Kendall's tau of size and delay is {fixed(3)(observed.kendall)}.")
    return [Text(" ".join(sentences))]


def _ranking_sentence(subject: str, fits: pd.DataFrame) -> str:
    best, *others = fits.sort_values("aic").itertuples()
    sentence = f"By AIC the best {subject} is the {family_name(best.family)}"
    for rank, fit in enumerate(others, start=2):
        if fit.chosen:
            sentence += (
                f"; the {family_name(fit.family)} that is used ranks {rank} of {len(fits)} "
                f"({amount(fit.aic - best.aic, 2)} points behind)"
            )
    return f"{sentence}."


def _premium_blocks(
    tables: Tables, capital: pd.DataFrame, money: Money, settings: PurePremiumReportSettings
) -> list[Block]:
    premium = with_estimates(tables["premium"], "pure_premium")
    names = {"mean": "Mean", "sd": "Standard error", "var": "VaR", "tvar": "CTE"}
    bases = {
        "mean_present_value": "a sample's mean present value",
        "unexpected": "Usta's risk capital: above that mean, times the expected claims",
        "book": "the book's risk capital: its total claims above their mean",
    }
    capital = capital.assign(name=capital["measure"].map(names), of=capital["basis"].map(bases))
    return [
        table(
            f"Premium for each policy, {money.in_unit}.",
            premium,
            [
                ("Class", "class"),
                ("Frequency", "frequency", fixed(4)),
                ("Mean present value", "mean_present_value", amount),
                ("In the claims", "observed_present_value", amount),
                ("Pure premium", "shown", str),
                ("Gross premium", "gross_premium", amount),
            ],
        ),
        table(
            f"At {100 * settings.level:g}%, {money.in_unit}. Usta's figures are from "
            f"{settings.samples:,} samples of {settings.sample_size:,} claims.",
            capital.sort_values("basis", kind="stable"),
            [("Measure", "name"), ("Of", "of"), ("Amount", "shown", str)],
        ),
        Pictures("", "sample-means"),
    ]


def _frequency_table(years: pd.DataFrame) -> Block:
    return table(
        "Claims by underwriting year. The frequency pools the years that have an ultimate one.",
        years,
        [
            ("Year", "year"),
            ("Policies", "policies", fixed(0)),
            ("Claims so far", "claims", fixed(0)),
            ("Frequency so far", "frequency", fixed(4)),
            ("Ultimate frequency", "ultimate_frequency", fixed(4)),
        ],
    )


def _reserve_blocks(tables: Tables, money: Money) -> list[Block]:
    run_off = with_estimates(tables["reserve_run_off"], "reserve")
    first = run_off.iloc[0]
    return [
        Text(
            f"Of {len(tables['reserves']):,} policies, {first.policies:,} are priced below "
            f"the pure premium. Their pricing risk reserve is {money.after(first.shown)}; "
            "reserves.csv has each policy's."
        ),
        table(
            f"The reserve through the policy year as the premiums earn interest, {money.in_unit}.",
            run_off[::3],  # each quarter
            [
                ("Day", "day", fixed(0)),
                ("Policies", "policies", fixed(0)),
                ("Reserve", "shown", str),
            ],
        ),
    ]


def _model_blocks(name: str, tables: Tables, money: Money) -> list[Block]:
    pairs = [Pictures("", "pairs")] if name == PORTFOLIO else []
    return [
        parameter_table(tables["parameters"]),
        *fit_blocks(name, tables, f"sizes {money.in_unit} and delays in days"),
        *pairs,
    ]
