"""The tables of fitted distributions and copulas that several kinds of study report."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.report.document import Block, Pictures
from scrflow.report.formats import Column, amount, fixed, p_value, table
from scrflow.studies.common.labels import STATISTIC_NAMES, family_name


def _named(frame: pd.DataFrame) -> pd.DataFrame:
    """Adds `name`, the family as a report spells it, and `use`, which marks the chosen one."""
    chosen = frame["chosen"].map({True: "used", False: ""}) if "chosen" in frame else ""
    return frame.assign(name=frame["family"].map(family_name), use=chosen)


def parameter_table(parameters: pd.DataFrame) -> Block:
    values = parameters["value"].map(lambda value: "" if pd.isna(value) else amount(value))
    named = _named(parameters).assign(shown=parameters["parameter"].fillna("") + " " + values)
    joined = named.groupby(["variable", "name"], sort=False, as_index=False)["shown"].agg(", ".join)
    columns: list[Column] = [("Of", "variable"), ("Family", "name"), ("Parameters", "shown")]
    return table("The model that is simulated.", joined, columns)


def fit_blocks(entity: str, tables: Tables, units: str) -> list[Block]:
    """An entity's data and the fits to it, of which a study of given parameters has none."""
    if tables["descriptives"].empty:
        return []
    criteria: list[Column] = [(name, name.lower(), fixed(1)) for name in ("AIC", "SIC", "HQIC")]
    copulas = _named(tables["copulas"])
    blocks: list[Block] = [
        table(
            f"The data, {units}. The normal has a kurtosis of 3.",
            tables["descriptives"],
            [
                ("Of", "variable"),
                ("Count", "count", fixed(0)),
                *((label, name, amount) for name, label in STATISTIC_NAMES.items()),
                ("Skewness", "skewness", fixed(2)),
                ("Kurtosis", "kurtosis", fixed(2)),
                ("Shapiro-Wilk p", "shapiro_wilk_p", p_value),
            ],
        ),
        Pictures(entity, "cullen-frey"),
        table(
            f"Each family's fit by maximum likelihood, {units}. The Kolmogorov-Smirnov p-value "
            "ignores that the parameters were fitted, so it is too kind. A mean shown as – "
            "is infinite.",
            _named(tables["distributions"]),
            [
                ("Of", "variable"),
                ("Family", "name"),
                ("Mean", "mean", amount),
                *((name, name.lower(), fixed(1)) for name in ("AIC", "BIC")),
                ("KS distance", "ks_statistic", fixed(3)),
                ("KS p", "ks_p", p_value),
                ("", "use"),
            ],
        ),
        Pictures(entity, "goodness-of-fit"),
    ]
    if len(copulas):
        by_likelihood = copulas.get("likelihood_parameter", copulas["parameter"])
        if not by_likelihood.equals(copulas["parameter"]):
            criteria.insert(0, ("Parameter by likelihood", "likelihood_parameter", fixed(3)))
        blocks.append(
            table(
                "Copulas fitted to the ranks by maximum likelihood. Lower criteria are better.",
                copulas.assign(use=copulas["remark"].astype(object).fillna(copulas["use"])),
                [
                    ("Copula", "name"),
                    ("Parameter", "parameter", fixed(3)),
                    ("df", "df", fixed(1)),
                    ("τ", "tau", fixed(3)),
                    *criteria,
                    ("", "use"),
                ],
            )
        )
    return blocks
