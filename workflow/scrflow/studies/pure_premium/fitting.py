"""Distributions of claim size and delay, and the copula that joins them."""

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.streams import random_stream
from scrflow.core.tables import Row
from scrflow.data.settings import TableFile
from scrflow.data.synthetic.catalogue import generated_files
from scrflow.models.copulas.named import (
    ASSOCIATIONS,
    Copula,
    compare_copulas,
    empirical_copula,
    given_copula,
    ranked_copulas,
)
from scrflow.models.copulas.ranks import tie_notices
from scrflow.models.margins.distributions.diagnostics import describe
from scrflow.models.margins.distributions.families import Distribution
from scrflow.studies.common.fit_tables import FIT_ROWS, choose_margin, copula_rows
from scrflow.studies.common.reading import StudyData
from scrflow.studies.common.results import StudyResults
from scrflow.studies.pure_premium.claims import read_claims
from scrflow.studies.pure_premium.model import PORTFOLIO, ClaimModel, Model, present_values
from scrflow.studies.pure_premium.settings import FitSettings, GivenClaims
from scrflow.studies.pure_premium.tables import ClaimDescriptiveRow, ObservedRow

FAMILIES = ("lognormal", "gamma", "weibull", "loglogistic", "pareto")
ROW_TYPES = (ClaimDescriptiveRow, *FIT_ROWS, ObservedRow)
# Assumed: the fewest claims for any fit, and for a class to be fitted apart from the portfolio.
MIN_CLAIMS, MIN_CLASS_CLAIMS = 30, 200
# Limits that keep the copulas' fits quick and a scatter plot legible.
MAX_COPULA_CLAIMS, MAX_SHOWN_CLAIMS = 25_000, 1500
# No positive family has room for a delay of zero.
SAME_DAY = 0.5


def fit(data: StudyData, settings: FitSettings) -> tuple[Model, StudyResults]:
    rows: list[Row] = []
    notices: list[Notice] = []
    if settings.parameters:
        classes = {PORTFOLIO: _given(settings.parameters)}
    elif source := settings.data:
        table = source.model_dump(exclude={"source", "generate"})
        if source.generate:
            table["path"] = str(data.generated / generated_files(source.generate)[0])
        classes = _fitted(read_claims(TableFile(**table), notices), settings, rows, notices)
    for name, model in classes.items():
        if model.size.finite_moments <= 1:
            raise ScrflowError(
                f"The {model.size.family} claim size of class '{name}' has no finite mean, so no "
                "premium is enough. Choose another `size_margin`."
            )
        if model.size.finite_moments <= 2:
            notices.append(
                warning(
                    "infinite_size_variance",
                    "The {family} claim size of class '{entity}' has no finite variance: the "
                    "simulated premium tends to be too low, and its ± too small.",
                    entity=name,
                    family=model.size.family,
                )
            )
    return Model(classes), StudyResults.of(rows, ROW_TYPES, notices)


def _given(claims: GivenClaims) -> ClaimModel:
    size, delay, copula = claims.size, claims.delay, claims.copula
    return ClaimModel(
        Distribution(size.family, size.parameters),
        Distribution(delay.family, delay.parameters),
        given_copula(copula.family, copula.parameter, copula.tau, copula.df, "`parameters.copula`"),
    )


def _fitted(
    claims: pd.DataFrame, settings: FitSettings, rows: list[Row], notices: list[Notice]
) -> dict[str, ClaimModel]:
    """The portfolio's model, and one for each priced class that has claims enough."""
    if same_day := (claims["delay"] == 0).sum():
        notices.append(
            warning(
                "zero_delays",
                "{count:,} claims have a delay of zero, which is fitted as half a day.",
                count=same_day,
            )
        )
    models = {PORTFOLIO: _fit_class(PORTFOLIO, claims, settings, rows, notices)}
    pairs = claims[["size", "delay"]]
    ranked = pairs.join(pairs.rank(pct=True).add_suffix("_level"))
    rows += [ObservedRow(**row) for row in _subsample(ranked, MAX_SHOWN_CLAIMS).to_dict("records")]
    groups = {name: group for name, group in claims.groupby(claims["class"].map(fold)) if name}
    too_small = []
    for name in settings.classes:
        if len(groups.get(fold(name), ())) >= MIN_CLASS_CLAIMS:
            models[name] = _fit_class(name, groups[fold(name)], settings, rows, notices)
        else:
            too_small.append(name)
    if groups and too_small:
        notices.append(
            warning(
                "classes_too_small",
                "With under {minimum} claims of their own, these classes take the portfolio's "
                "claim size: {classes}.",
                minimum=MIN_CLASS_CLAIMS,
                classes=too_small,
            )
        )
    if unpriced := set(groups) - set(map(fold, settings.classes)):
        notices.append(
            note(
                "classes_not_priced",
                "Not priced apart, since `classes` gives no frequency: {classes}.",
                classes=sorted(groups[name]["class"].iloc[0] for name in unpriced),
            )
        )
    return models


def _subsample(claims: pd.DataFrame, count: int) -> pd.DataFrame:
    """At most `count` claims, chosen and ordered at random, which also breaks ties at random."""
    return claims.iloc[random_stream(0, "claims").permutation(len(claims))[:count]]


def _fit_class(
    name: str, claims: pd.DataFrame, settings: FitSettings, rows: list[Row], notices: list[Notice]
) -> ClaimModel:
    sizes, delays = claims["size"].to_numpy(), claims["delay"].to_numpy()
    if len(claims) < MIN_CLAIMS or np.ptp(sizes) == 0 or np.ptp(delays) == 0:
        raise ScrflowError(
            f"The class '{name}' has {len(claims)} claims. A fit needs at least {MIN_CLAIMS}, "
            "which differ in size and in delay."
        )
    associations = {key: coefficient(sizes, delays) for key, coefficient in ASSOCIATIONS.items()}
    positive_delays = np.where(delays > 0, delays, SAME_DAY)
    for variable, values in (("size", sizes), ("delay", positive_delays)):
        rows.append(ClaimDescriptiveRow(name, variable, describe(values), **associations))
    return ClaimModel(
        choose_margin(name, "size", sizes, FAMILIES, settings.size_margin, rows),
        choose_margin(name, "delay", positive_delays, FAMILIES, settings.delay_margin, rows),
        _fit_copula(name, claims, associations["kendall"], settings.copula, rows, notices),
        float(present_values(sizes, delays, settings.discount_rate).mean()),
    )


def _fit_copula(
    name: str, claims: pd.DataFrame, tau: float, wanted: str, rows: list[Row], notices: list[Notice]
) -> Copula:
    """A named family gets its parameter from Kendall's tau, as Usta's does."""
    pairs = _subsample(claims, MAX_COPULA_CLAIMS)[["size", "delay"]].to_numpy()
    if len(pairs) < len(claims):
        notices.append(
            note(
                "copulas_on_subsample",
                "Class '{entity}': copulas are compared on {count:,} claims picked at random.",
                entity=name,
                count=len(pairs),
            )
        )
    notices += tie_notices(pairs, ["size", "delay"], name)
    fits = compare_copulas(pairs)
    if wanted == "best":
        chosen = ranked_copulas(fits, "aic")[0]
    elif wanted == "empirical":
        chosen = empirical_copula(pairs)
    else:
        chosen = given_copula(wanted, None, tau, fits["t"].df, f"Size and delay of class '{name}'")
    rows += copula_rows(name, fits, chosen)
    return chosen
