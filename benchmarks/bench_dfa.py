"""One strategy of the shipped dfa study: five years, eight lines, and the SCR on every path."""

import time
from contextlib import chdir
from pathlib import Path

import numpy as np
import yaml
from measure import run_parts, scratch_project, timed_run, write_study

from scrflow.core.resources import ROOT
from scrflow.core.storage import load
from scrflow.studies.dfa.basis import prepare
from scrflow.studies.dfa.first_year import simulate_falls
from scrflow.studies.dfa.fitting import fit
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.settings_parts import Stress
from scrflow.studies.dfa.simulation import simulate
from scrflow.studies.project import load_study

SEEDS = 20


def paths() -> None:
    study = yaml.safe_load((ROOT / "config/studies/dahamani2016.yaml").read_text(encoding="utf-8"))
    del study["grid"], study["scenarios"]
    with scratch_project(dfa=study) as folder:
        timed_run("Fitting the patterns", folder, "--", "results/dfa/model.json")
        for draws in (10_000, 100_000):
            write_study(folder, "dfa", study | {"draws": draws})
            timed_run(f"{draws:,} paths, with Snakemake", folder, "--", "results/dfa/capital.csv")
            with chdir(folder):
                model = load(Path("results/dfa/model.json"), DfaModel)
                settings = load_study("dfa").for_simulation()
                start = time.perf_counter()
                capital = simulate(model, settings).tables["capital"]
                print(f"  the projection alone: {time.perf_counter() - start:.2f} s")
            var = capital.query("measure == 'var'")
            print(f"  the VaR's Monte Carlo error: {(var['mc_error'] / var['value']).max():.2%}")


def error() -> None:
    """The VaR's stated error beside its spread over seeds, at the study's own draws."""
    with chdir(ROOT):
        study = load_study("dahamani2016")
    settings, model, found = study.for_simulation(), fit(None, study.for_fit())[0], []
    for seed in range(SEEDS):
        basis = prepare(settings.model_copy(update={"seed": seed}), model, [])
        fall = simulate_falls(basis, {"base": Stress()}, settings.draws)["base"]
        found.append(fall.measure("var", less_mean=False))
    values, errors = np.array([(each.value, each.mc_error) for each in found]).T
    shares = errors / values
    print(
        f"VaR over {SEEDS} seeds: {values.mean():,.0f}; "
        f"spread {values.std(ddof=1) / values.mean():.2%}; "
        f"stated error {np.mean(shares**2) ** 0.5:.2%}, at most {shares.max():.2%}"
    )


if __name__ == "__main__":
    run_parts(paths, error)
