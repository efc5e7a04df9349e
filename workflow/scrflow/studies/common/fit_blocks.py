"""The tables of fitted distributions and copulas that several kinds of study report."""

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures
from scrflow.report.formats import Column, amount, fixed, p_value, table
from scrflow.report.language import Labels, say
from scrflow.studies.common.labels import STATISTIC_NAMES, family_name

COPULA_NAME = Labels({"copula": phrase("Copula")})
# The table holds these in English.
REMARKS = Labels(
    {
        remark: remark
        for remark in (
            phrase("not fitted: the dependence is not positive"),
            phrase("used, with its parameter from Kendall's tau"),
        )
    }
)


def _named(frame: pd.DataFrame) -> pd.DataFrame:
    """Adds `name`, the family as a report spells it, and `use`, which marks the chosen one."""
    chosen = frame["chosen"].map({True: say("used"), False: ""}) if "chosen" in frame else ""
    return frame.assign(name=frame["family"].map(family_name), use=chosen)


def parameter_table(parameters: pd.DataFrame, variables: Labels = COPULA_NAME) -> Block:
    values = parameters["value"].map(lambda value: "" if pd.isna(value) else amount(value))
    named = _named(parameters).assign(shown=parameters["parameter"].fillna("") + " " + values)
    joined = named.groupby(["variable", "name"], sort=False, as_index=False)["shown"].agg("; ".join)
    columns: list[Column] = [
        (say("Variable"), "variable", variables),
        (say("Family"), "name"),
        (say("Parameters"), "shown"),
    ]
    return table(
        say("The model that is simulated. Parameters have the names that R gives them."),
        joined,
        columns,
    )


def fit_blocks(
    entity: str, tables: Tables, units: str, variables: Labels = COPULA_NAME
) -> list[Block]:
    """An entity's data and the fits to it, of which a study of given parameters has none."""
    if tables["descriptives"].empty:
        return []
    criteria: list[Column] = [(name, name.lower(), fixed(1)) for name in ("AIC", "SIC", "HQIC")]
    copulas = _named(tables["copulas"])
    blocks: list[Block] = [
        table(
            say("The data. {units} The normal distribution has a kurtosis of 3.", units=units),
            tables["descriptives"],
            [
                (say("Variable"), "variable", variables),
                (say("Count"), "count", fixed(0)),
                *((label, name, amount) for name, label in STATISTIC_NAMES.items()),
                (say("Skewness"), "skewness", fixed(2)),
                (say("Kurtosis"), "kurtosis", fixed(2)),
                ("Shapiro-Wilk p", "shapiro_wilk_p", p_value),
            ],
        ),
        Pictures(entity, "cullen-frey"),
        table(
            say(
                "Each family's fit by maximum likelihood. {units} The Kolmogorov-Smirnov p-value "
                "ignores that the parameters were fitted, so it is too high. A mean shown as – is "
                "infinite.",
                units=units,
            ),
            _named(tables["distributions"]),
            [
                (say("Variable"), "variable", variables),
                (say("Family"), "name"),
                (say("Mean"), "mean", amount),
                *((name, name.lower(), fixed(1)) for name in ("AIC", "BIC")),
                (say("KS distance"), "ks_statistic", fixed(3)),
                ("KS p", "ks_p", p_value),
                ("", "use"),
            ],
        ),
        Pictures(entity, "goodness-of-fit"),
    ]
    if len(copulas):
        by_likelihood = copulas.get("likelihood_parameter", copulas["parameter"])
        if not by_likelihood.equals(copulas["parameter"]):
            criteria.insert(0, (say("Parameter by likelihood"), "likelihood_parameter", fixed(3)))
        blocks.append(
            table(
                say(
                    "Copulas fitted to the ranks by maximum likelihood. Lower criteria are better."
                ),
                copulas.assign(use=copulas["remark"].astype(object).fillna(copulas["use"])),
                [
                    (say("Copula"), "name"),
                    (say("Parameter"), "parameter", fixed(3)),
                    (say("Degrees of freedom"), "df", fixed(1)),
                    ("τ", "tau", fixed(3)),
                    *criteria,
                    ("", "use", REMARKS),
                ],
            )
        )
    return blocks
