"""The sections on data and margin models (with dependence, Hasgül's Tables 5.1-5.13)."""

import pandas as pd

from scrflow.core.phrases import phrase
from scrflow.core.tables import Tables
from scrflow.models.margins.hybrid.nnar import ITERATIONS
from scrflow.models.margins.sarima.results import Order
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, level, p_value, percent, rows_where, table
from scrflow.report.language import Labels, say, translated
from scrflow.studies.common.labels import STATISTIC_NAMES, is_external, method_name
from scrflow.studies.premium_risk.scaled_tables import has_expenses

SCALE_NAMES = Labels({"none": phrase("Loss ratio"), "boxcox": "Box\u2011Cox"})
SERIES_NAMES = Labels(
    {
        "levels": phrase("Levels"),
        "difference": phrase("Differences"),
        "seasonal difference": phrase("Seasonal differences"),
        "both differences": phrase("Both differences"),
    }
)
TERM_NAMES = Labels({"mean": phrase("Mean"), "drift": phrase("Drift")})
# The tables hold these in English.
VERDICTS = Labels(
    {
        verdict: verdict
        for verdict in (
            phrase("chosen"),
            phrase("higher AIC"),
            phrase("higher AICc"),
            phrase("higher BIC"),
            phrase("fails Ljung-Box"),
            phrase("has a coefficient that is not significant"),
            phrase("orders are fixed"),
            phrase("differenced otherwise, so criteria do not compare"),
            phrase("has a root at the unit circle"),
            phrase("leaves no variation: the series follows an exact pattern"),
            phrase("did not converge"),
            phrase("did not converge to a stationary model"),
            phrase("has a regular lag that is also one of its seasonal lags"),
            phrase("switched off in the study"),
            phrase("fixed in the study"),
            phrase("too few residuals"),
            phrase("better on both training and held-out periods"),
            phrase("not better on both training and held-out periods"),
            phrase("makes the residuals normal"),
            phrase("makes the residuals non-normal"),
            phrase("better on all held-out errors"),
            phrase("not better on all held-out errors"),
        )
    }
)
RESIDUAL_TESTS: list[Column] = [
    ("Ljung-Box", "ljung_box_p", p_value),
    ("Shapiro-Wilk", "shapiro_wilk_p", p_value),
    ("Breusch-Pagan", "breusch_pagan_p", p_value),
]
CRITERIA: list[Column] = [(name, name.lower(), fixed(1)) for name in ("AIC", "AICc", "BIC")]


def _line() -> list[Column]:
    return [(say("Line"), "line"), (say("Scale"), "transform", SCALE_NAMES)]


def _with_models(frame: pd.DataFrame) -> pd.DataFrame:
    """Adds `model`: the orders as text."""
    orders = frame[["p", "d", "q", "P", "D", "Q", "constant"]].itertuples(index=False)
    return frame.assign(model=[translated(Order(*order).name) for order in orders])


def _outcome(outcome: str) -> str:
    if outcome.startswith("refit "):
        return say("on all periods: {fault}", fault=VERDICTS.name(outcome.removeprefix("refit ")))
    return VERDICTS.name(outcome)


def data_blocks(entity: str, tables: Tables, expense_share: float) -> list[Block]:
    definition = say("A loss ratio is the period's incurred losses over its earned premium.")
    if has_expenses(tables):
        definition = say(
            "A loss ratio is the period's incurred losses plus {share} of expenses, over its "
            "earned premium.",
            share=level(expense_share),
        )
    return [
        Text(definition),
        Pictures(entity, "loss-ratios"),
        table(
            say("The loss ratios of all periods."),
            tables["descriptives"],
            [
                (say("Line"), "line"),
                (say("Periods"), "periods", fixed(0)),
                *((label, name, percent()) for name, label in STATISTIC_NAMES.items()),
                (say("Skewness"), "skewness", fixed(2)),
                (say("Excess kurtosis"), "kurtosis", fixed(2)),
            ],
        ),
    ]


def model_blocks(entity: str, tables: Tables, refit: bool) -> list[Block]:
    blocks: list[Block] = [Pictures(entity, "forecasts")]
    for method in filter(is_external, tables["forecasts"]["method"].unique()):
        blocks.append(
            Text(say("The parameters of {method} are not tabulated.", method=method_name(method)))
        )
    if len(tables["calibrated"]):
        blocks.append(_calibrated_table(tables["calibrated"]))
    if len(tables["sarima"]):
        blocks += _sarima_blocks(entity, tables, refit)
    return blocks


def _calibrated_table(lines: pd.DataFrame) -> Block:
    return table(
        say(
            "The calibrated model is an average of many models. For each line: the weight of those "
            "with a moving level and of those with seasons, and the distribution of its shocks. "
            "Fewer degrees of freedom mean heavier tails. A skew above 1 leans towards losses."
        ),
        lines,
        [
            (say("Line"), "line"),
            (say("Moving level"), "differenced", percent(0)),
            (say("Seasonal"), "seasonal", percent(0)),
            (say("Standard deviation"), "sigma", percent()),
            (say("Degrees of freedom"), "degrees_of_freedom", fixed(0)),
            (say("Skew"), "skew", fixed(2)),
        ],
    )


def _sarima_blocks(entity: str, tables: Tables, refit: bool) -> list[Block]:
    choice = say(
        "The models of Hasgül (2023) are chosen without the last periods, which are held out."
    )
    then = (
        say("They are then refitted on all periods.")
        if refit
        else say("They are projected from there without a refit.")
    )
    networks, candidates = rows_where(tables["networks"], best=True), tables["sarima_candidates"]
    return [
        Text(f"{choice} {then}"),
        table(
            say(
                "The SARIMA models that are projected, with the p-values of the tests on their "
                "residuals. Criteria cannot be compared between scales."
            ),
            _with_models(tables["sarima"]),
            [
                *_line(),
                ("λ", "lambda", fixed(2)),
                (say("Model"), "model"),
                *CRITERIA,
                *RESIDUAL_TESTS,
            ],
        ),
        *([_network_table(networks)] if len(networks) else []),
        Pictures(entity, "correlograms"),
        table(
            say("Coefficients, with z-tests."),
            tables["sarima_coefficients"],
            [
                *_line(),
                (say("Term"), "name", TERM_NAMES),
                (say("Estimate"), "estimate", fixed(4)),
                (say("Standard error"), "std_error", fixed(4)),
                ("z", "z", fixed(2)),
                ("p", "p_value", p_value),
            ],
            folded=True,
        ),
        table(
            say(
                "Stationarity of the training periods. It is supported by an ADF p-value below "
                "0.05, a KPSS p-value above 0.05 and an OCSB statistic below its critical value. "
                "The p-values stop at the ends of their tables."
            ),
            tables["stationarity"],
            [
                *_line(),
                (say("Series"), "series", SERIES_NAMES),
                ("ADF p", "adf_p", p_value),
                ("KPSS p", "kpss_p", p_value),
                ("OCSB", "ocsb_statistic", fixed(2)),
                (say("Critical value"), "ocsb_critical", fixed(2)),
            ],
            folded=True,
        ),
        table(
            say("All candidate models, fitted on the training periods."),
            _with_models(candidates).assign(outcome=candidates["outcome"].map(_outcome)),
            [
                *_line(),
                (say("Model"), "model"),
                *CRITERIA,
                *RESIDUAL_TESTS,
                (say("Verdict"), "outcome"),
            ],
            folded=True,
        ),
    ]


def _network_table(best: pd.DataFrame) -> Block:
    shapes = [
        None if pd.isna(r.k) else f"({r.p:.0f},{r.P:.0f},{r.k:.0f})" for r in best.itertuples()
    ]
    verdicts = [
        say("kept: {reason}", reason=reason) if kept else say("dropped: {reason}", reason=reason)
        for kept, reason in zip(best["kept"], map(VERDICTS.name, best["reason"]), strict=True)
    ]
    iterations: list[Column] = []
    if "iterations" in best and (best["iterations"].dropna() != ITERATIONS).any():
        iterations.append((say("Iterations"), "iterations", fixed(0)))
    return table(
        say(
            "The best network of each line, and the root mean squared error of the loss ratio "
            "without and with it. A network that lowers the training error far more than the "
            "held-out one has fitted noise. The held-out periods also chose the network, so they "
            "make it look better than it is."
        ),
        best.assign(shape=shapes, verdict=verdicts),
        [
            *_line(),
            ("NNAR", "shape"),
            *iterations,
            (say("Training, SARIMA"), "sarima_training_rmse", percent()),
            (say("Training, hybrid"), "hybrid_training_rmse", percent()),
            (say("Held out, SARIMA"), "sarima_holdout_rmse", percent()),
            (say("Held out, hybrid"), "hybrid_holdout_rmse", percent()),
            (say("Verdict"), "verdict"),
        ],
    )
