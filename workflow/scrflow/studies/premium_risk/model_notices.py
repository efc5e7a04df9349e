"""What a report must say about its fitted models."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, warning
from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.sarima.results import SIGNIFICANCE, SarimaModel
from scrflow.models.margins.thesis import SarimaMargin
from scrflow.models.risk.measures import SOLVENCY_LEVEL
from scrflow.studies.premium_risk.backtest import latest_forecasts

# Assumed: a training error under this share of the back-test's is more than chance.
OVERFITTED = 0.6
# A hundredth of the tail that TVaR averages over.
NOTABLE_CAP = (1 - SOLVENCY_LEVEL) / 100
FAILURES = {
    "ljung_box_p": phrase("autocorrelated (Ljung-Box)"),
    "shapiro_wilk_p": phrase("not normal (Shapiro-Wilk)"),
    "breusch_pagan_p": phrase("of changing variance (Breusch-Pagan)"),
}


def backtest_notices(tables: Tables) -> Iterator[Notice]:
    once = latest_forecasts(tables["backtest_forecasts"])
    breached = once[once["observed"] > once["p995"]].sort_values("period", kind="stable")
    for row in tables["backtest"].itertuples():
        if row.level == SOLVENCY_LEVEL and row.observed_rate_low > 1 - SOLVENCY_LEVEL:
            named = breached[
                (breached["entity"] == row.entity) & (breached["method"] == row.method)
            ]
            yield warning(
                "backtest_failed",
                "{entity}: in the back-test, {breaches} of {observations} loss ratios exceeded the "
                "99.5% bound of the method {method}, too many for it to hold: {periods}.",
                entity=row.entity,
                method=row.method,
                breaches=row.observed_breaches,
                observations=row.observations,
                periods=named["line"] + " " + named["period"],
            )


def overfitting_notices(tables: Tables) -> Iterator[Notice]:
    forecasts = tables["backtest_forecasts"].infer_objects()
    forecasts["square"] = (forecasts["observed"] - forecasts["p50"]) ** 2
    backtest_rmse = forecasts.groupby(["entity", "method", "line"])["square"].mean() ** 0.5
    overfitted: dict[str, set[str]] = defaultdict(set)
    for row in tables["networks"].itertuples():
        method = "hybrid" if row.transform == "none" else "hybrid_boxcox"
        in_backtest = backtest_rmse.get((row.entity, method, row.line), 0)
        if row.kept and row.hybrid_training_rmse < OVERFITTED * in_backtest:
            overfitted[row.entity].add(row.line)
    for entity, lines in overfitted.items():
        yield warning(
            "networks_overfitted",
            "{entity}: the networks' error in training is under {share:.0%} of that in the "
            "back-test for {lines}. They have fitted noise, and the hybrids' capital is too low.",
            entity=entity,
            share=OVERFITTED,
            lines=sorted(lines),
        )


def diagnostic_notices(models: Sequence[SarimaModel]) -> Iterator[Notice]:
    """Of one entity's models."""
    for transform, group in groupby(models, lambda model: model.transform):
        diagnostics = {model.series.line: vars(model.diagnostics) for model in group}
        for test, failure in FAILURES.items():
            p_values = {line: tests[test] for line, tests in diagnostics.items()}
            lines = [line for line, p in p_values.items() if p is not None and p <= SIGNIFICANCE]
            if lines:
                yield warning(
                    "residual_tests_failed",
                    "{entity}: the {model} residuals are {failure} for {lines}.",
                    entity=models[0].series.entity,
                    method="hybrid_boxcox" if transform == "boxcox" else "sarima",
                    model="Box-Cox SARIMA" if transform == "boxcox" else "SARIMA",
                    failure=failure,
                    lines=lines,
                )


def ceiling_notices(entity: str, margins: Sequence[Margin]) -> Iterator[Notice]:
    for margin in margins:
        model = margin.model
        if not isinstance(model, SarimaMargin) or not model.boxcox:
            continue
        if model.probability_at_ceiling() >= NOTABLE_CAP:
            yield warning(
                "boxcox_draws_capped",
                "{name}: with λ = {power:.2f}, {chance:.3%} of Box-Cox draws are capped at a loss "
                "ratio of {ceiling:.0%}, so the capital of {method} depends on `boxcox_ceiling`.",
                entity=entity,
                line=margin.line,
                method="hybrid_boxcox",
                name=series_name(entity, margin.line),
                power=model.boxcox.power,
                chance=model.probability_at_ceiling(),
                ceiling=model.boxcox.ceiling,
            )
