"""The sections on data, models and dependence (Hasgül's Tables 5.1-5.13)."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from scrflow.core.tables import Tables
from scrflow.models.margins.sarima.results import Order
from scrflow.report.document import Block, Pictures, Text
from scrflow.report.formats import Column, estimate, fixed, p_value, percent, rows_where, table
from scrflow.studies.common.labels import METHOD_NAMES, STATISTICS, family_name

LINE: list[Column] = [("Line", "line"), ("Scale", "scale")]
RESIDUAL_TESTS: list[Column] = [
    ("Ljung-Box", "ljung_box_p", p_value),
    ("Shapiro-Wilk", "shapiro_wilk_p", p_value),
    ("Breusch-Pagan", "breusch_pagan_p", p_value),
]
CRITERIA: list[Column] = [(name, name.lower(), fixed(1)) for name in ("AIC", "AICc", "BIC")]


def _labelled(frame: pd.DataFrame) -> pd.DataFrame:
    frame = frame.assign(scale=frame["transform"].map({"none": "ratio", "boxcox": "Box\u2011Cox"}))
    if "constant" in frame:
        orders = frame[["p", "d", "q", "P", "D", "Q", "constant"]].itertuples(index=False)
        frame = frame.assign(model=[str(Order(*order)) for order in orders])
    return frame


def data_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    expenses = "expenses" in own["panel"] and own["panel"]["expenses"].notna().any()
    share = f" plus {100 * settings['expense_share']:g}% of expenses" if expenses else ""
    return [
        Text(f"A loss ratio is the period's incurred losses{share}, over its earned premium."),
        Pictures(entity, "loss-ratios"),
        table(
            "The loss ratios of all periods.",
            own["descriptives"],
            [
                ("Line", "line"),
                ("Periods", "periods", fixed(0)),
                *((label, name, percent()) for label, name in STATISTICS.items()),
                ("Skewness", "skewness", fixed(2)),
                ("Excess kurtosis", "kurtosis", fixed(2)),
            ],
        ),
    ]


def model_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    return [
        Pictures(entity, "forecasts"),
        *([_calibrated_table(own["calibrated"])] if len(own["calibrated"]) else []),
        *(_sarima_blocks(entity, own, settings) if len(own["sarima"]) else []),
    ]


def _calibrated_table(lines: pd.DataFrame) -> Block:
    return table(
        "The calibrated model averages many SARIMA models. For each line: the weight of those that "
        "are differenced and of those with seasons, and its shocks. Fewer degrees of freedom mean "
        "heavier tails; a skew above 1 leans towards losses.",
        lines,
        [
            ("Line", "line"),
            ("Differenced", "differenced", percent(0)),
            ("Seasonal", "seasonal", percent(0)),
            ("Deviation", "sigma", percent()),
            ("Degrees of freedom", "degrees_of_freedom", fixed(0)),
            ("Skew", "skew", fixed(2)),
        ],
    )


def _sarima_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    last = (
        "refitted on all periods" if settings["refit"] else "projected from there without a refit"
    )
    return [
        Text(f"The thesis's models are chosen without the held-out last periods, and then {last}."),
        table(
            "The SARIMA models that are projected, with the p-values of their residuals' tests. "
            "Criteria do not compare across scales.",
            _labelled(own["sarima"]),
            [*LINE, ("λ", "lambda", fixed(2)), ("Model", "model"), *CRITERIA, *RESIDUAL_TESTS],
        ),
        *_network_blocks(_labelled(rows_where(own["networks"], best=True))),
        Pictures(entity, "correlograms"),
        table(
            "Coefficients, with z-tests.",
            _labelled(own["sarima_coefficients"]),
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
            _labelled(own["stationarity"]),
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
            _labelled(own["sarima_candidates"]),
            [*LINE, ("Model", "model"), *CRITERIA, *RESIDUAL_TESTS, ("Outcome", "outcome")],
            folded=True,
        ),
    ]


def _network_blocks(best: pd.DataFrame) -> list[Block]:
    if best.empty:
        return []
    shapes = [
        None if pd.isna(r.k) else f"({r.p:.0f},{r.P:.0f},{r.k:.0f})" for r in best.itertuples()
    ]
    verdicts = best["kept"].map({True: "kept: ", False: "dropped: "}) + best["reason"]
    return [
        table(
            "The best network of each line, and the root mean squared error of the loss ratio "
            "without and with it. A network that lowers the training error far more than the "
            "held-out one has fitted noise. The held-out periods also chose it, which flatters it.",
            best.assign(shape=shapes, verdict=verdicts),
            [
                *LINE,
                ("NNAR", "shape"),
                ("Training, SARIMA", "sarima_training_rmse", percent()),
                ("Training, hybrid", "hybrid_training_rmse", percent()),
                ("Held out, SARIMA", "sarima_holdout_rmse", percent()),
                ("Held out, hybrid", "hybrid_holdout_rmse", percent()),
                ("Verdict", "verdict"),
            ],
        )
    ]


def dependence_blocks(entity: str, own: Tables, settings: Mapping[str, Any]) -> list[Block]:
    if own["vine"].empty:
        return [Text("There is one line, so no copula is needed.")]
    kendall = own["kendall"].assign(name=own["kendall"]["method"].map(METHOD_NAMES))
    gaps = (kendall["simulated"] - kendall["residuals"]).abs().groupby(kendall["name"], sort=False)
    edges = own["vine"][own["vine"]["family"] != "indep"]
    edges = edges.assign(
        name=edges["method"].map(METHOD_NAMES),
        copula=list(map(family_name, edges["family"], edges["rotation"])),
        shown=[
            "" if pd.isna(text) else ", ".join(fixed(2)(float(part)) for part in str(text).split())
            for text in edges["parameters"]
        ],
    )
    pair: list[Column] = [("Method", "name"), ("Line", "line"), ("With", "other_line")]
    described = table(
        "The edges of the vines that are not independent.",
        edges,
        [
            *pair,
            ("Given", "given"),
            ("Copula", "copula"),
            ("Parameters", "shown"),
            ("τ", "tau", fixed(2)),
        ],
        folded=True,
    )
    return [
        Text(
            "Each method joins its lines by a vine on the ranks of their residuals. Kendall's tau "
            "of the simulation differs from that of the residuals, on average over the pairs, by "
            + "; ".join(f"{gap:.2f} for {name}" for name, gap in gaps.mean().items())
            + "."
        ),
        *_blend(rows_where(own["vine"], method="calibrated")),
        *(Pictures(entity, topic) for topic in ("residual-pairs", "vine-trees", "vine-contours")),
        described if len(edges) else Text("Every edge of the vines is independent."),
        table(
            "Kendall's tau in the residuals and in the simulation.",
            kendall.assign(shown=list(map(estimate, kendall["simulated"], kendall["mc_error"]))),
            [*pair, ("Residuals", "residuals", fixed(3)), ("Simulated", "shown", str)],
            folded=True,
        ),
    ]


def _blend(edges: pd.DataFrame) -> list[Block]:
    return [
        Text(
            f"The calibrated model takes {weight:.0%} of its dependence from vines refitted on "
            "resampled residuals, and the rest from the standard formula's correlations, because "
            "so few periods say little about how lines move together in a bad year. Its edges "
            "below are those of one vine on all those samples together."
        )
        for weight in edges["data_weight"][:1]
    ]
