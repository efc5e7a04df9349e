"""Synthetic triangles with incurred claims and premium."""

import numpy as np
import pandas as pd

PATTERN = np.array([0.35, 0.6, 0.78, 0.89, 0.95, 0.98, 0.995, 1])


def triangle_rows(line, years=8, entity="Synthetic", seed=0, size=1000):
    """A row for each cell, up to the end of 2024."""
    stream, rows = np.random.default_rng(seed), []
    for origin in range(2025 - years, 2025):
        ultimate = size * stream.normal(0.7, 0.06)
        paid = np.cumsum(ultimate * np.diff(PATTERN, prepend=0) * stream.gamma(25, 1 / 25, 8))
        incurred = paid + ultimate * (1 - PATTERN) * stream.normal(1.05, 0.08, 8)
        for age in range(min(2025 - origin, len(PATTERN))):
            rows.append((entity, line, origin, age + 1, paid[age], incurred[age], size))
    columns = ["entity", "line", "origin", "development", "paid", "incurred", "earned_premium"]
    return pd.DataFrame(rows, columns=columns).round(2)


def wide(rows, figure="paid"):
    return rows.pivot_table(figure, "origin", "development")
