"""What a report must say about its fitted models."""

from collections.abc import Sequence
from itertools import groupby

from scrflow.capital.measures import SOLVENCY_LEVEL
from scrflow.errors import Notice, listing, warning
from scrflow.naming import series_name
from scrflow.premium_risk.model_tables import FittedModels
from scrflow.timeseries.margin import Margin
from scrflow.timeseries.results import SIGNIFICANCE, SarimaModel

FAILURES = {
    "ljung_box_p": "autocorrelated (Ljung-Box)",
    "shapiro_wilk_p": "not normal (Shapiro-Wilk)",
    "breusch_pagan_p": "of changing variance (Breusch-Pagan)",
}


def model_notices(fitted: FittedModels) -> list[Notice]:
    notices = [notice for model in fitted.sarima for notice in model.notices]
    notices += [notice for choice in fitted.networks for notice in choice.notices]
    for _, models in groupby(fitted.sarima, lambda model: (model.series.entity, model.transform)):
        notices += _failed_diagnostics(list(models))
    for vine, check in fitted.vines:
        notices += vine.notices
        for margin in fitted.margins(check.entity, check.method):
            notices += ceiling_notices(check.entity, margin)
    return list(dict.fromkeys(notices))


def _failed_diagnostics(models: Sequence[SarimaModel]) -> list[Notice]:
    found = []
    for test, failure in FAILURES.items():
        p_values = {model.series.line: getattr(model.diagnostics, test) for model in models}
        if lines := [line for line, p in p_values.items() if p is not None and p <= SIGNIFICANCE]:
            found.append(f"{failure} for {listing(lines)}")
    scale = "Box-Cox " if models[0].transform == "boxcox" else ""
    text = f"{models[0].series.entity}: the {scale}SARIMA residuals are {'; '.join(found)}."
    return [warning(text)] if found else []


def ceiling_notices(entity: str, margin: Margin) -> list[Notice]:
    """Said once the cap touches a hundredth of the tail that TVaR averages over."""
    chance = margin.probability_at_ceiling()
    if not margin.boxcox or chance < (1 - SOLVENCY_LEVEL) / 100:
        return []
    return [
        warning(
            f"{series_name(entity, margin.line)}: with λ = {margin.boxcox.power:.2f}, "
            f"{chance:.3%} of "
            f"Box-Cox draws are capped at a loss ratio of {margin.boxcox.ceiling:.0%}, so the "
            "capital of hybrid_boxcox depends on `boxcox_ceiling`."
        )
    ]
