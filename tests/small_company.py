"""A small synthetic company, and its projection."""

from pathlib import Path

import numpy as np

from scrflow.core.yaml_files import merged
from scrflow.studies.dfa.basis import prepare
from scrflow.studies.dfa.fitting import fit
from scrflow.studies.dfa.projection import project
from scrflow.studies.dfa.settings_parts import Stress
from scrflow.studies.project import load_study
from support import write_study

FIRE = {
    "premium": 100,
    "policies": 1000,
    "frequency": 0.1,
    "severity": 0.6,
    "expense_ratio": 0.2,
    "reserve": 30,
    "pattern": [0.5, 0.3, 0.2],
    "reserve_cv": 0.2,
    "payment_noise": 0.02,
    "frequency_cv": 0.2,
}
OWN = {"pattern": None, "reserve_cv": None, "payment_noise": None}
COMPANY = {
    "model": "dfa",
    "first_year": 2021,
    "draws": 1000,
    "tax_rate": 0.25,
    "balance_sheet": {"bonds": {2: 40, 6: 20}, "equities": 20, "cash": 10, "own_funds": 60},
    "lines": {"Fire": FIRE},
}


def write_triangle(hole=False):
    """Taylor and Ashe's (1983), as actuaries keep it, in millions."""
    import chainladder

    paid = chainladder.load_sample("genins").values[0, 0] / 1e6
    paid[2, 3] = np.nan if hole else paid[2, 3]
    rows = [["origin", *range(1, 11)], *([2011 + n, *row] for n, row in enumerate(paid))]
    text = "\n".join(",".join(map(str, row)).replace("nan", "") for row in rows)
    Path("paid.csv").write_text(text)


def study_of(**changes):
    write_study(".", **merged(COMPANY, changes))
    return load_study("study")


def basis_of(study):
    return prepare(study.for_simulation(), fit(None, study.for_fit())[0], [])


def projected(paths=500, stress=None, **changes):
    study = study_of(**changes)
    return project(basis_of(study), study.strategy, Stress(**stress or {}), paths, seed=1)
