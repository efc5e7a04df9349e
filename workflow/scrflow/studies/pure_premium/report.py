"""The report of a pure_premium study (Usta's Tables 4.1-4.6)."""

from collections.abc import Iterator

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, Pictures, Section, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import amount, fixed, level, rows_where, table, with_estimates
from scrflow.report.language import Labels, say
from scrflow.report.money import Money
from scrflow.studies.common.fit_blocks import COPULA_NAME, fit_blocks, parameter_table
from scrflow.studies.common.labels import family_name
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.model import PORTFOLIO
from scrflow.studies.pure_premium.paper import board_paper, usta_scope
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings

VARIABLE_NAMES = COPULA_NAME | {"size": phrase("Size"), "delay": phrase("Delay")}
CLASS_NAMES = Labels({PORTFOLIO: phrase("All classes")})


def compose(results: StudyResults, settings: PurePremiumReportSettings) -> Document:
    tables = results.tables
    # Premiums are for one policy, so they stay in the data's unit.
    money = Money.fitting(1.0, settings.unit)
    classes = split_entities(tables, "parameters")
    premium = _premium_blocks(tables, with_estimates(tables["capital"]), money, settings)
    sections = [Section(say("Premium and capital"), premium)]
    if len(tables["reserves"]):
        sections.append(Section(say("Pricing risk reserve"), _reserve_blocks(tables, money)))
    if len(classes[PORTFOLIO]["descriptives"]):
        sections.append(Section(say("Validation"), [_fit_sentences(classes[PORTFOLIO])]))
    named = {CLASS_NAMES.name(name): of_class for name, of_class in classes.items()}
    models = [entity_section(say("Model"), named, _model_blocks, money)]
    if len(years := tables.get("underwriting_years", ())):
        models.insert(0, Section(say("Frequency"), [_frequency_table(years)]))
    return report_document(board_paper(results, settings), Evidence(sections, models), results)


def _fit_sentences(tables: Tables) -> Block:
    sizes, sentences = rows_where(tables["distributions"], variable="size"), []
    observed = rows_where(tables["descriptives"], variable="size").iloc[0]
    for used in sizes[sizes["chosen"]].itertuples():  # none if the size is empirical
        sentences.append(
            say(
                "The fitted size of a claim ({family}) has a mean of {fitted}, where the claims "
                "have {observed}.",
                family=family_name(used.family),
                fitted=amount(used.mean),
                observed=amount(observed["mean"]),
            )
        )
        if used.ks_p < 0.05:
            sentences.append(say("The Kolmogorov-Smirnov test rejects it."))
        else:
            sentences.append(say("The Kolmogorov-Smirnov test does not reject it."))
    sizes, copulas = sizes.sort_values("aic"), tables["copulas"].dropna(subset="aic")
    copulas = copulas.sort_values("aic")
    best_size, best_copula = (family_name(fits["family"].iloc[0]) for fits in (sizes, copulas))
    sentences += [
        say("By AIC, the best distribution of the size is: {family}.", family=best_size),
        *_rank_of_chosen(sizes),
        say("By AIC, the best copula is: {family}.", family=best_copula),
        *_rank_of_chosen(copulas),
        say("Kendall's tau of size and delay is {tau}.", tau=fixed(3)(observed.kendall)),
    ]
    return Text(" ".join(sentences))


def _rank_of_chosen(fits: pd.DataFrame) -> Iterator[str]:
    """`fits` are sorted by their AIC."""
    best, *others = fits.itertuples()
    for rank, fit in enumerate(others, start=2):
        if fit.chosen:
            yield say(
                "The one that is used ({family}) ranks {rank} of {count}, {points} points behind.",
                family=family_name(fit.family),
                rank=rank,
                count=len(fits),
                points=amount(fit.aic - best.aic, 2),
            )


def _premium_blocks(
    tables: Tables, capital: pd.DataFrame, money: Money, settings: PurePremiumReportSettings
) -> list[Block]:
    premium = with_estimates(tables["premium"], "pure_premium")
    names = {"mean": say("Mean"), "sd": say("Standard error"), "var": "VaR", "tvar": "CTE"}
    bases = {
        "mean_present_value": say("A sample's mean present value"),
        "unexpected": say("Usta's risk capital: above that mean, times the expected claims"),
        "book": say("The book's risk capital: its total claims above their mean"),
    }
    capital = capital.assign(name=capital["measure"].map(names), of=capital["basis"].map(bases))
    return [
        table(
            say(
                "Premium for each policy, {unit}. Claims are discounted at {rate} simple interest.",
                unit=money.in_unit,
                rate=level(settings.discount_rate),
            ),
            premium,
            [
                (say("Class"), "class", CLASS_NAMES),
                (say("Frequency"), "frequency", fixed(4)),
                (say("Mean present value"), "mean_present_value", amount),
                (say("The same in the data"), "observed_present_value", amount),
                (say("Pure premium"), "shown", str),
                (say("Gross premium"), "gross_premium", amount),
            ],
        ),
        table(
            say(
                "Risk measures at {level}, {unit}. CTE is the mean beyond the VaR.",
                level=level(settings.level),
                unit=money.in_unit,
            ),
            capital.sort_values("basis", kind="stable"),
            [(say("Measure"), "name"), (say("Quantity"), "of"), (say("Amount"), "shown", str)],
        ),
        Text(usta_scope(settings.sample_size)),
        Pictures("", "sample-means"),
    ]


def _frequency_table(years: pd.DataFrame) -> Block:
    return table(
        say(
            "Claims by underwriting year. The frequency pools the years that have an ultimate one."
        ),
        years,
        [
            (say("Year"), "year"),
            (say("Policies"), "policies", fixed(0)),
            (say("Claims so far"), "claims", fixed(0)),
            (say("Frequency so far"), "frequency", fixed(4)),
            (say("Ultimate frequency"), "ultimate_frequency", fixed(4)),
        ],
    )


def _reserve_blocks(tables: Tables, money: Money) -> list[Block]:
    run_off = with_estimates(tables["reserve_run_off"], "reserve")
    first = run_off.iloc[0]
    return [
        Text(
            say(
                "Of {count:,} policies, {below:,} are priced below the pure premium. Their pricing "
                "risk reserve is {reserve}; reserves.csv has each policy's.",
                count=len(tables["reserves"]),
                below=first.policies,
                reserve=money.after(first.shown),
            )
        ),
        table(
            say(
                "The reserve through the policy year as the premiums earn interest, {unit}.",
                unit=money.in_unit,
            ),
            run_off[::3],  # each quarter
            [
                (say("Day"), "day", fixed(0)),
                (say("Policies"), "policies", fixed(0)),
                (say("Reserve"), "shown", str),
            ],
        ),
    ]


def _model_blocks(_: str, tables: Tables, money: Money) -> list[Block]:
    name = tables["parameters"]["entity"].iloc[0]
    units = say("Sizes are {unit}, and delays in days.", unit=money.in_unit)
    pairs = [Pictures("", "pairs")] if name == PORTFOLIO else []
    return [
        parameter_table(tables["parameters"], VARIABLE_NAMES),
        *fit_blocks(name, tables, units, VARIABLE_NAMES),
        *pairs,
    ]
