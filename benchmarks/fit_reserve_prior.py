"""Write resources/reserve_prior.yaml from the design half of Schedule P."""

from dataclasses import asdict

import yaml

from scrflow.core.resources import ROOT
from scrflow.validation.real_run_offs import run_off_cases
from scrflow.validation.run_off_prior import fit_priors

HEADER = """\
# The calibrated run-off's weights: docs/methods/reserve-risk.md has the equations.
# Written by benchmarks/fit_reserve_prior.py from the design half of US Schedule P (Casualty
# Actuarial Society), year-ends 1991-1996 and 2001-2007. The degrees of freedom are chosen.
"""

if __name__ == "__main__":
    priors = asdict(fit_priors(run_off_cases(["design"])))
    text = HEADER + yaml.safe_dump(priors, default_flow_style=None, sort_keys=False, width=100)
    (ROOT / "resources/reserve_prior.yaml").write_text(text, encoding="utf-8")
    print(text, end="")
