"""One strategy of the shipped dfa study: five years, eight lines, and the SCR on every path."""

import time
from contextlib import chdir
from pathlib import Path

import yaml
from measure import scratch_project, timed_run, write_study

from scrflow.core.resources import ROOT
from scrflow.core.storage import load
from scrflow.studies.dfa.model import DfaModel
from scrflow.studies.dfa.simulation import simulate
from scrflow.studies.project import load_study


def main() -> None:
    study = yaml.safe_load((ROOT / "config/studies/dahamani2016.yaml").read_text(encoding="utf-8"))
    del study["grid"], study["scenarios"]
    with scratch_project(dfa=study) as folder:
        timed_run("Fitting the patterns", folder, "--", "results/dfa/model.json")
        for paths in (10_000, 100_000):
            write_study(folder, "dfa", study | {"draws": paths})
            timed_run(f"{paths:,} paths, with Snakemake", folder, "--", "results/dfa/capital.csv")
            with chdir(folder):
                model = load(Path("results/dfa/model.json"), DfaModel)
                settings = load_study("dfa").for_simulation()
                start = time.perf_counter()
                capital = simulate(model, settings).tables["capital"]
                print(f"  the projection alone: {time.perf_counter() - start:.2f} s")
            var = capital.query("measure == 'var'")
            print(f"  the VaR's Monte Carlo error: {(var['mc_error'] / var['value']).max():.2%}")


if __name__ == "__main__":
    main()
