"""What a report must say about its fitted models."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, groupby

from scrflow.core.errors import listing
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, warning
from scrflow.core.tables import Tables
from scrflow.models.copulas.results import VineCheck
from scrflow.models.margins.projection import Projection
from scrflow.models.margins.sarima.margin import Margin
from scrflow.models.margins.sarima.results import SIGNIFICANCE, SarimaModel
from scrflow.models.risk.measures import SOLVENCY_LEVEL
from scrflow.studies.premium_risk.margins import LineModels

OVERFITTED = 0.6
FAILURES = {
    "ljung_box_p": "autocorrelated (Ljung-Box)",
    "shapiro_wilk_p": "not normal (Shapiro-Wilk)",
    "breusch_pagan_p": "of changing variance (Breusch-Pagan)",
}


def model_notices(models: LineModels, checks: Sequence[VineCheck]) -> list[Notice]:
    notices = fallback_notices(models)
    for _, own in groupby(models.sarima, lambda model: (model.series.entity, model.transform)):
        notices += _failed_diagnostics(list(own))
    for check in checks:
        notices += check.vine.notices + ceiling_notices(
            check.entity, models.margins(check.entity, check.method)
        )
    return notices


def fallback_notices(models: LineModels) -> list[Notice]:
    said = [m.notices for m in models.calibrated] + [m.notices for m in models.sarima]
    return list(chain(*said, *(choice.notices for choice in models.networks)))


def backtest_notices(tables: Tables) -> list[Notice]:
    notices = []
    for row in tables["backtest"].itertuples():
        if row.level == SOLVENCY_LEVEL and row.rate_low > 1 - SOLVENCY_LEVEL:
            notices.append(
                warning(
                    f"{row.entity}: in the back-test, {row.breaches} of {row.forecasts} loss "
                    f"ratios passed the 99.5% bound of {row.method}, too many for it to hold."
                )
            )
    forecasts = tables["backtest_forecasts"].infer_objects()
    errors = ((forecasts["observed"] - forecasts["p50"]) ** 2).groupby(
        [forecasts[k] for k in ("entity", "method", "line")]
    ).mean() ** 0.5
    overfitted: dict[str, set[str]] = defaultdict(set)
    for row in tables["networks"].itertuples():
        method = "hybrid" if row.transform == "none" else "hybrid_boxcox"
        if row.kept and row.hybrid_training_rmse < OVERFITTED * errors.get(
            (row.entity, method, row.line), 0
        ):
            overfitted[row.entity].add(row.line)
    return notices + [
        warning(
            f"{entity}: the networks' error in training is under {OVERFITTED:.0%} of that in the "
            f"back-test for {listing(sorted(lines))}. They have fitted noise, and the hybrids' "
            "capital is too low."
        )
        for entity, lines in overfitted.items()
    ]


def _failed_diagnostics(models: Sequence[SarimaModel]) -> list[Notice]:
    found = []
    for test, failure in FAILURES.items():
        p_values = {model.series.line: getattr(model.diagnostics, test) for model in models}
        if lines := [line for line, p in p_values.items() if p is not None and p <= SIGNIFICANCE]:
            found.append(f"{failure} for {listing(lines)}")
    scale = "Box-Cox " if models[0].transform == "boxcox" else ""
    text = f"{models[0].series.entity}: the {scale}SARIMA residuals are {'; '.join(found)}."
    return [warning(text)] if found else []


def ceiling_notices(entity: str, margins: Sequence[Projection]) -> list[Notice]:
    """Said once the cap touches a hundredth of the tail that TVaR averages over."""
    return [
        warning(
            f"{series_name(entity, margin.line)}: with λ = {margin.boxcox.power:.2f}, {chance:.3%} "
            f"of Box-Cox draws are capped at a loss ratio of {margin.boxcox.ceiling:.0%}, so the "
            "capital of hybrid_boxcox depends on `boxcox_ceiling`."
        )
        for margin in margins
        if isinstance(margin, Margin) and margin.boxcox
        if (chance := margin.probability_at_ceiling()) >= (1 - SOLVENCY_LEVEL) / 100
    ]
