"""Distributions of claim size and delay, and the copula that joins them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.streams import random_stream
from scrflow.data.synthetic.catalogue import generated_files
from scrflow.models.copulas.named import (
    ASSOCIATIONS,
    COPULA_COLUMNS,
    Copula,
    compare_copulas,
    empirical_copula,
    given_copula,
)
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import (
    DESCRIPTIVE_COLUMNS,
    DISTRIBUTION_COLUMNS,
    FIT_COLUMNS,
    empirical,
    fit_distribution,
    fit_rows,
)
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import Rows, StudyResults
from scrflow.studies.pure_premium.claims import read_claims
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel, Model, present_values

FAMILIES = ("lognormal", "gamma", "weibull", "loglogistic", "pareto")
MIN_CLAIMS, MIN_CLASS_CLAIMS = 30, 200
MOST_FOR_COPULAS, MOST_SHOWN = 25_000, 1500
# No positive family has room for a delay of zero.
SAME_DAY = 0.5
COLUMNS = {
    "descriptives": f"{DESCRIPTIVE_COLUMNS} pearson spearman kendall",
    "distributions": DISTRIBUTION_COLUMNS,
    "goodness_of_fit": FIT_COLUMNS,
    "copulas": COPULA_COLUMNS,
    "observed": "size delay size_level delay_level",
}


def fit(data: StudyData, settings: Mapping[str, Any]) -> tuple[Model, StudyResults]:
    generated = data.generated
    rows: Rows = []
    notices: list[Notice] = []
    if given := settings["parameters"]:
        margins = (Distribution(**given[name]) for name in ("size", "delay"))
        classes = {
            PORTFOLIO: ClaimModel(
                next(margins),
                next(margins),
                given_copula(**given["copula"], place="`parameters.copula`"),
            )
        }
    else:
        data = dict(settings["data"])
        if data["generate"]:
            data["path"] = str(generated / generated_files(data["generate"])[0])
        classes = _fitted(read_claims(data, notices), settings, rows, notices)
    for name, model in classes.items():
        size = f"The {model.size.family} claim size of class '{name}'"
        if model.size.finite_moments <= 1:
            raise ScrflowError(
                f"{size} has no finite mean, so no premium is enough. Choose another `size_margin`."
            )
        if model.size.finite_moments <= 2:
            notices.append(
                warning(
                    f"{size} has no finite variance: the simulated premium tends to be too "
                    "low, and its ± too small."
                )
            )
    return Model(classes), StudyResults.of(rows, COLUMNS, notices)


def _fitted(
    claims: pd.DataFrame, settings: Mapping[str, Any], rows: Rows, notices: list[Notice]
) -> dict[str, ClaimModel]:
    if same_day := int((claims["delay"] == 0).sum()):
        notices.append(
            warning(f"{same_day:,} claims have a delay of zero, which is fitted as half a day.")
        )
    classes = {PORTFOLIO: _fit_class(PORTFOLIO, claims, settings, rows, notices)}
    shown = _at_most(
        claims.assign(
            size_level=claims["size"].rank(pct=True), delay_level=claims["delay"].rank(pct=True)
        ),
        MOST_SHOWN,
    )
    rows += [("observed", row) for row in shown.to_dict("records")]
    groups = {fold(name): own for name, own in claims.groupby(claims["class"].map(fold)) if name}
    own_claims = {
        name: groups[fold(name)]
        for name in settings["classes"]
        if len(groups.get(fold(name), ())) >= MIN_CLASS_CLAIMS
    }
    classes |= {
        name: _fit_class(name, own, settings, rows, notices) for name, own in own_claims.items()
    }
    if groups and (few := [name for name in settings["classes"] if name not in classes]):
        notices.append(
            warning(
                f"With under {MIN_CLASS_CLAIMS} claims of their own, these classes take the "
                f"portfolio's claim size: {listing(few)}."
            )
        )
    if unpriced := set(groups) - set(map(fold, settings["classes"])):
        names = listing(sorted(groups[name]["class"].iloc[0] for name in unpriced))
        notices.append(note(f"Not priced apart, since `classes` gives no frequency: {names}."))
    return classes


def _at_most(claims: pd.DataFrame, count: int) -> pd.DataFrame:
    """A random choice in random order, which also breaks ties at random."""
    return claims.iloc[random_stream(0, "claims").permutation(len(claims))[:count]]


def _fit_class(
    name: str, claims: pd.DataFrame, settings: Mapping[str, Any], rows: Rows, notices: list[Notice]
) -> ClaimModel:
    sizes, delays = claims["size"].to_numpy(), claims["delay"].to_numpy()
    if len(claims) < MIN_CLAIMS or not np.ptp(sizes) or not np.ptp(delays):
        raise ScrflowError(
            f"The class '{name}' has {len(claims)} claims. A fit needs at least {MIN_CLAIMS}, "
            "which differ in size and in delay."
        )
    associations = {
        coefficient: compute(sizes, delays) for coefficient, compute in ASSOCIATIONS.items()
    }
    margins = []
    for variable, values in (("size", sizes), ("delay", np.where(delays > 0, delays, SAME_DAY))):
        wanted = settings[f"{variable}_margin"]
        fits = [fit_distribution(values, family) for family in FAMILIES]
        best = min(
            fits,
            key=lambda f: (
                f.distribution.family != wanted,
                f.distribution.finite_moments <= 1,
                f.aic,
            ),
        )
        margins.append(empirical(values) if wanted == "empirical" else best.distribution)
        rows += fit_rows(
            {"entity": name, "variable": variable} | associations, values, fits, margins[-1].family
        )
    copula = _copula(name, claims, associations["kendall"], settings["copula"], rows, notices)
    return ClaimModel(
        margins[0],
        margins[1],
        copula,
        float(present_values(sizes, delays, settings["discount_rate"]).mean()),
    )


def _copula(
    name: str, claims: pd.DataFrame, tau: float, wanted: str, rows: Rows, notices: list[Notice]
) -> Copula:
    pairs = _at_most(claims, MOST_FOR_COPULAS)[["size", "delay"]].to_numpy()
    if len(pairs) < len(claims):
        notices.append(
            note(f"Class '{name}': copulas are compared on {len(pairs):,} claims picked at random.")
        )
    compared = compare_copulas(pairs)
    fitted = {copula.family: (row["aic"], copula) for copula, row in compared if copula}
    if wanted == "best":
        chosen = min(fitted.values(), key=lambda pair: pair[0])[1]
    elif wanted == "empirical":
        chosen = empirical_copula(pairs)
    else:
        chosen = given_copula(
            wanted, None, tau, fitted["t"][1].parameters[1], f"Size and delay of class '{name}'"
        )
    rows += [
        ("copulas", {"entity": name, "chosen": row["family"] == chosen.family} | row)
        for _, row in compared
    ]
    return chosen
