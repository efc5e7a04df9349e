"""The sections on data and margin models (with dependence, Hasgül's Tables 5.1-5.13)."""

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.models.margins.hybrid.nnar import ITERATIONS
from scrflow.models.margins.sarima.results import Order
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, fixed, p_value, percent, rows_where, table
from scrflow.studies.common.labels import STATISTIC_NAMES, is_external, method_name

LINE: list[Column] = [("Line", "line"), ("Scale", "scale")]
RESIDUAL_TESTS: list[Column] = [
    ("Ljung-Box", "ljung_box_p", p_value),
    ("Shapiro-Wilk", "shapiro_wilk_p", p_value),
    ("Breusch-Pagan", "breusch_pagan_p", p_value),
]
CRITERIA: list[Column] = [(name, name.lower(), fixed(1)) for name in ("AIC", "AICc", "BIC")]


def _labelled(frame: pd.DataFrame) -> pd.DataFrame:
    """Adds `scale` and, to a table of SARIMA models, `model`: their orders as text."""
    frame = frame.assign(scale=frame["transform"].map({"none": "ratio", "boxcox": "Box\u2011Cox"}))
    if "constant" in frame:
        orders = frame[["p", "d", "q", "P", "D", "Q", "constant"]].itertuples(index=False)
        frame = frame.assign(model=[str(Order(*order)) for order in orders])
    return frame


def data_blocks(entity: str, tables: Tables, expense_share: float) -> list[Block]:
    expenses = "expenses" in tables["panel"] and tables["panel"]["expenses"].notna().any()
    share = f" plus {100 * expense_share:g}% of expenses" if expenses else ""
    return [
        Text(f"A loss ratio is the period's incurred losses{share}, over its earned premium."),
        Pictures(entity, "loss-ratios"),
        table(
            "The loss ratios of all periods.",
            tables["descriptives"],
            [
                ("Line", "line"),
                ("Periods", "periods", fixed(0)),
                *((label, name, percent()) for name, label in STATISTIC_NAMES.items()),
                ("Skewness", "skewness", fixed(2)),
                ("Excess kurtosis", "kurtosis", fixed(2)),
            ],
        ),
    ]


def model_blocks(entity: str, tables: Tables, refit: bool) -> list[Block]:
    blocks: list[Block] = [Pictures(entity, "forecasts")]
    for method in filter(is_external, tables["forecasts"]["method"].unique()):
        blocks.append(Text(f"The parameters of {method_name(method)} are not tabulated."))
    if len(tables["calibrated"]):
        blocks.append(_calibrated_table(tables["calibrated"]))
    if len(tables["sarima"]):
        blocks += _sarima_blocks(entity, tables, refit)
    return blocks


def _calibrated_table(lines: pd.DataFrame) -> Block:
    return table(
        "The calibrated model averages many models. For each line: the weight of those whose "
        "level wanders and of those with seasons, and its shocks. Fewer degrees of freedom mean "
        "heavier tails; a skew above 1 leans towards losses.",
        lines,
        [
            ("Line", "line"),
            ("Wandering", "differenced", percent(0)),
            ("Seasonal", "seasonal", percent(0)),
            ("Deviation", "sigma", percent()),
            ("Degrees of freedom", "degrees_of_freedom", fixed(0)),
            ("Skew", "skew", fixed(2)),
        ],
    )


def _sarima_blocks(entity: str, tables: Tables, refit: bool) -> list[Block]:
    then = "refitted on all periods" if refit else "projected from there without a refit"
    networks = _labelled(rows_where(tables["networks"], best=True))
    return [
        Text(f"The thesis's models are chosen without the held-out last periods, and then {then}."),
        table(
            "The SARIMA models that are projected, with the p-values of their residuals' tests. "
            "Criteria do not compare across scales.",
            _labelled(tables["sarima"]),
            [*LINE, ("λ", "lambda", fixed(2)), ("Model", "model"), *CRITERIA, *RESIDUAL_TESTS],
        ),
        *([_network_table(networks)] if len(networks) else []),
        Pictures(entity, "correlograms"),
        table(
            "Coefficients, with z-tests.",
            _labelled(tables["sarima_coefficients"]),
            [
                *LINE,
                ("Term", "name"),
                ("Estimate", "estimate", fixed(4)),
                ("Standard error", "std_error", fixed(4)),
                ("z", "z", fixed(2)),
                ("p", "p_value", p_value),
            ],
            folded=True,
        ),
        table(
            "Stationarity of the training periods. It is supported by an ADF p-value below 0.05, a "
            "KPSS p-value above 0.05 and an OCSB statistic below its critical value. The p-values "
            "stop at the ends of their tables.",
            _labelled(tables["stationarity"]),
            [
                *LINE,
                ("Series", "series"),
                ("ADF p", "adf_p", p_value),
                ("KPSS p", "kpss_p", p_value),
                ("OCSB", "ocsb_statistic", fixed(2)),
                ("Critical", "ocsb_critical", fixed(2)),
            ],
            folded=True,
        ),
        table(
            "All candidate models, fitted on the training periods.",
            _labelled(tables["sarima_candidates"]),
            [*LINE, ("Model", "model"), *CRITERIA, *RESIDUAL_TESTS, ("Outcome", "outcome")],
            folded=True,
        ),
    ]


def _network_table(best: pd.DataFrame) -> Block:
    shapes = [
        None if pd.isna(r.k) else f"({r.p:.0f},{r.P:.0f},{r.k:.0f})" for r in best.itertuples()
    ]
    verdicts = best["kept"].map({True: "kept: ", False: "dropped: "}) + best["reason"]
    iterations: list[Column] = []
    if "iterations" in best and (best["iterations"].dropna() != ITERATIONS).any():
        iterations.append(("Iterations", "iterations", fixed(0)))
    return table(
        "The best network of each line, and the root mean squared error of the loss ratio "
        "without and with it. A network that lowers the training error far more than the "
        "held-out one has fitted noise. The held-out periods also chose it, which flatters it.",
        best.assign(shape=shapes, verdict=verdicts),
        [
            *LINE,
            ("NNAR", "shape"),
            *iterations,
            ("Training, SARIMA", "sarima_training_rmse", percent()),
            ("Training, hybrid", "hybrid_training_rmse", percent()),
            ("Held out, SARIMA", "sarima_holdout_rmse", percent()),
            ("Held out, hybrid", "hybrid_holdout_rmse", percent()),
            ("Verdict", "verdict"),
        ],
    )
