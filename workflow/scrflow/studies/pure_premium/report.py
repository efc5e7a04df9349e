"""The report of a pure_premium study (Usta's Tables 4.1-4.6)."""

from typing import Any

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Document, KeyFigure, Pictures, Section, Text
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.formats import amount, estimate, fixed, rows_where, table, with_estimates
from scrflow.report.money import Money
from scrflow.studies.common.fit_blocks import fit_blocks, parameter_table
from scrflow.studies.common.labels import family_name
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.settings import PurePremiumReportSettings


def compose(results: StudyResults, settings: PurePremiumReportSettings) -> Document:
    tables, notices = results.tables, results.notices
    # Premiums are for one policy, so they stay in the data's own unit.
    money = Money.fitting(1.0, settings.unit)
    whole = rows_where(tables["premium"], **{"class": "all"}).iloc[0]
    capital = with_estimates(tables["capital"])
    risk = rows_where(capital, basis="unexpected", measure="tvar").iloc[0]
    pure, level = estimate(whole.pure_premium, whole.mc_error), f"{100 * settings.level:g}%"
    policies = f"{risk.volume / whole.pure_premium:,.0f}"
    classes = split_entities({n: t for n, t in tables.items() if n != "capital"}, "parameters")
    source = "fitted to claims" if len(tables["descriptives"]) else "from given parameters"
    return Document(
        subtitle=f"Pure premium from claim size and delay, {source}, {money.in_unit}",
        headline=[
            f"Pure premium {money.after(pure)} a policy, gross {amount(whole.gross_premium)}; "
            f"risk capital {risk.shown} (policies: {policies})"
        ],
        key_figures=[
            KeyFigure("Pure premium", money.after(pure), f"at a frequency of {whole.frequency:g}"),
            KeyFigure(
                "Gross premium",
                money.after(amount(whole.gross_premium)),
                f"loading {settings.loading:g}",
            ),
            KeyFigure(
                f"Risk capital, {level} CTE", money.after(risk.shown), f"policies: {policies}"
            ),
        ],
        opening=[
            *_fit_sentences(classes["all"]),
            Text(
                f"Claims are discounted at {100 * settings.discount_rate:g}% simple interest. "
                f"Risk capital covers chance in the mean of {settings.sample_size:,} claims "
                "alone, not an error in the frequency or in the model. The ± is the Monte Carlo "
                "standard error."
            ),
        ],
        sections=[
            Section("Premium", _premium_blocks(tables, capital, money, settings)),
            *(
                [Section("Reserve", _reserve_blocks(tables, money))]
                if len(tables["reserves"])
                else []
            ),
            entity_section("Model", classes, _model_blocks, money),
        ],
        notices=list(notices),
    )


def _fit_sentences(own: Tables) -> list[Block]:
    if own["descriptives"].empty:
        return []
    sizes, said = rows_where(own["distributions"], variable="size"), []
    observed = rows_where(own["descriptives"], variable="size").iloc[0]
    for used in sizes[sizes["chosen"]].itertuples():
        test = "rejects" if used.ks_p < 0.05 else "does not reject"
        said.append(
            f"The {family_name(used.family).lower()} size has a mean of {amount(used.mean)} "
            f"where the claims have {amount(observed['mean'])}, and the Kolmogorov-Smirnov "
            f"test {test} it."
        )
    for what, fits in (("size", sizes), ("copula", own["copulas"].dropna(subset="aic"))):
        ranked = fits.sort_values("aic", ignore_index=True)
        best = f"By AIC the best {what} is the {family_name(ranked['family'][0])}"
        behind = [
            f"; the {family_name(row.family)} that is used ranks {row.Index + 1} of "
            f"{len(ranked)} ({amount(row.aic - ranked['aic'][0], 2)} points behind)"
            for row in ranked[1:].itertuples()
            if row.chosen
        ]
        said.append(f"{best}{''.join(behind)}.")
    return [
        Text(" ".join([*said, f"Kendall's tau of size and delay is {fixed(3)(observed.kendall)}."]))
    ]


def _premium_blocks(
    tables: Tables, capital: Any, money: Money, settings: PurePremiumReportSettings
) -> list[Block]:
    premium = with_estimates(tables["premium"], "pure_premium")
    names = {"mean": "Mean", "sd": "Standard error", "var": "VaR", "tvar": "CTE"}
    of = {
        "mean_present_value": "a sample's mean present value",
        "unexpected": "risk capital: above the mean, for all policies",
    }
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
            f"From {settings.samples:,} samples of {settings.sample_size:,} claims, at "
            f"{100 * settings.level:g}%, {money.in_unit}.",
            capital.assign(
                name=capital["measure"].map(names), of=capital["basis"].map(of)
            ).sort_values("basis", kind="stable"),
            [("Measure", "name"), ("Of", "of"), ("Amount", "shown", str)],
        ),
        Pictures("", "sample-means"),
    ]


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
            run_off[::3],
            [
                ("Day", "day", fixed(0)),
                ("Policies", "policies", fixed(0)),
                ("Reserve", "shown", str),
            ],
        ),
    ]


def _model_blocks(name: str, own: Tables, money: Money) -> list[Block]:
    pairs = [Pictures("", "pairs")] if name == "all" else []
    return [
        parameter_table(own["parameters"]),
        *fit_blocks(name, own, f"sizes {money.in_unit} and delays in days"),
        *pairs,
    ]
