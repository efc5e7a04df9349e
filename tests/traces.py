"""Evaluate a trace's formulas as a validator would."""

import math
import re

import numpy as np
from pytest import approx

FUNCTIONS = {"max": max, "min": min, "abs": abs, "sqrt": math.sqrt, "exp": math.exp, "ln": math.log}
FUNCTIONS |= {
    "ceil": math.ceil,
    "interp": np.interp,
    "choose": lambda test, yes, no: yes if test else no,
}


def recomputed(steps):
    """Each item's value by its formula from earlier items, which must be the value stated."""
    known = {}
    for step in steps.itertuples():
        formula = re.sub(r"\[(.*?)\]", lambda item: f"({known[item[1]]!r})", step.formula)
        python = formula.replace("^", "**").replace("if(", "choose(")
        known[step.item] = float(eval(python, FUNCTIONS)) if formula else step.value
        assert known[step.item] == approx(step.value, rel=1e-10, abs=1e-12), step
    return known
