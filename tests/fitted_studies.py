"""Runs and checks for the kinds of study that fit one small model and simulate it."""

import numpy as np
from scipy import stats

from scrflow.studies.project import load_study
from support import run_fitted, write_study

Z = stats.norm.ppf(0.995)


def run(model, frame=None, **settings):
    if frame is not None:
        frame.to_csv("data.csv", index=False)
        settings["data"] = {"source": "table", "path": "data.csv"} | settings.get("data", {})
    write_study(".", model=model, **{"draws": 2**14} | settings)
    return run_fitted(load_study("study"))


def capital(results, **where):
    rows = results.tables["capital"]
    for column, value in where.items():
        rows = rows[rows[column] == value]
    (row,) = rows.itertuples()
    return row


def assert_within_error(row, exact):
    assert abs(row.value - exact) <= 4 * row.mc_error + 1e-6 * abs(exact)


def correlated(count, correlation, seed=0):
    return (
        np.random.default_rng(seed)
        .multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], count)
        .T
    )
