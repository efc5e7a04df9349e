"""The grid of Bermúdez et al., Usta's risk capital, and pure_premium on a million claims."""

import shutil

import numpy as np
import pandas as pd
from measure import scratch_project, timed_run

from scrflow import run_study
from scrflow.core.resources import ROOT

CLAIMS = 1_000_000


def main() -> None:
    capital = run_study(ROOT / "config/studies/usta2016.yaml").capital
    usta = capital.query("method == 'sample_means' and basis == 'unexpected'")
    print(f"Monte Carlo error of Usta's risk capital: {(usta.mc_error / usta.value).max():.2%}")

    pricing = {"model": "pure_premium", "data": {"path": "claims.csv"}}
    with scratch_project(claims=pricing | {"frequency": 0.1, "discount_rate": 0.09}) as folder:
        shutil.copy(ROOT / "config/studies/bermudez2013.yaml", folder / "config/studies/grid.yaml")
        timed_run("Bermúdez's grid", folder, "grid", "--", "results/grid/capital.csv")
        cells = pd.read_csv(folder / "results/grid/capital.csv").query("measure == 'var'")
        print(
            f"  largest Monte Carlo error of {len(cells)} cells: "
            f"{(cells.mc_error / cells.value).max():.2%}"
        )

        size, noise = np.random.default_rng(1).normal(size=(2, CLAIMS))
        start = np.datetime64("2015-01-01") + np.arange(CLAIMS) % 365
        delay = np.exp(4.3 + 0.3 * size + 0.8 * noise).astype(int) + 1
        columns = {"claim_size": np.exp(6.9 + 1.25 * size).round(2), "start_date": start}
        pd.DataFrame(columns | {"settlement_date": start + delay}).to_csv(
            folder / "claims.csv", index=False
        )
        (folder / "config/studies/grid.yaml").unlink()
        timed_run("A million claims to the report", folder)


if __name__ == "__main__":
    main()
