"""Draws from vines a second, and the time to a given error of the VaR, against pyvinecopulib."""

import json
import os
from collections.abc import Callable, Sequence

os.environ.setdefault("OMP_NUM_THREADS", "1")

import numpy as np
import pyvinecopulib as pv
from measure import processor_time, run_parts
from scipy.special import ndtri
from synthetic_market import synthetic_ratios

from scrflow.core.periods import Period
from scrflow.core.resources import ROOT
from scrflow.core.storage import load
from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import describe, gaussian_copula, sampler
from scrflow.models.margins.history import History
from scrflow.models.margins.margin import Margin
from scrflow.models.margins.protocol import UNIFORMS
from scrflow.models.margins.shared_uniforms import Uniforms
from scrflow.models.risk.condensing import condense
from scrflow.models.risk.measures import LossSample
from scrflow.models.risk.sobol import replicate_plan
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.common.exposure import Exposure
from scrflow.studies.premium_risk.forecast import fit_margins
from scrflow.studies.premium_risk.simulation import simulate_steps

DRAWS, SEEDS = 2**17, 8
# A year is four quarters' shocks. A speed is the best of several rounds.
YEARS, QUARTERS, LINES, ROUNDS = 8192, 4, 6, 3


def plain(margins: Sequence[Margin], vine: Vine, seed: int) -> LossSample:
    stream, (count, size) = np.random.default_rng(seed), replicate_plan(DRAWS)
    copulas = [gaussian_copula(np.array(matrix)) for matrix in vine.correlations or []]
    copulas = copulas or [pv.Vinecop.from_json(json.dumps(vine.copula))]
    shocks, replicates = margins[0].shock_count, []
    for _ in range(count):
        uniforms = [
            copula.sample(
                size * shocks // len(copulas), seeds=stream.integers(2**31, size=4).tolist()
            )
            for copula in copulas
        ]
        scores = ndtri(np.concatenate(uniforms).clip(1e-10, 1 - 1e-10)).reshape(size, shocks, -1)
        of_lines = Uniforms.of_scores(
            stream.standard_normal((size, UNIFORMS, len(margins))),
            stream.standard_normal((size, margins[0].shared_count)),
        )
        years = [
            margin.paths(scores[:, :, i], of_lines.of_line(i)).mean(axis=1)
            for i, margin in enumerate(margins)
        ]
        replicates.append(condense(sum(years)))
    return LossSample.of(replicates)


def ours(margins: Sequence[Margin], vine: Vine, seed: int) -> LossSample:
    shares = {margin.line: [0.25] * 4 for margin in margins}
    exposure = Exposure("Synthetic", margins[0].origin, dict.fromkeys(shares, 1.0), shares)
    return simulate_steps({"all": margins}, vine, exposure, DRAWS, seed)["all"]


def synthetic_histories() -> list[History]:
    return [
        History("", line, Period(2000, 1, 4), [1.0] * len(ratios), ratios.tolist())
        for line, ratios in synthetic_ratios().items()
    ]


def gumbel_vine() -> Vine:
    """Gumbel's copula in the first three trees, which have 12 of the 15 pairs."""
    gumbel = pv.Bicop(family=pv.families.gumbel, parameters=np.array([[1.5]]))
    pairs = [[gumbel if tree < 3 else pv.Bicop()] * (LINES - 1 - tree) for tree in range(LINES - 1)]
    structure = pv.DVineStructure(list(range(1, LINES + 1)))
    return describe(pv.Vinecop.from_structure(structure, pair_copulas=pairs), "abcdef", 40, [])


def years_a_second(transform: Callable[[np.ndarray], np.ndarray]) -> float:
    uniforms = np.random.default_rng(0).random((YEARS * QUARTERS, LINES))
    return YEARS / min(processor_time(transform, uniforms)[1] for _ in range(ROUNDS))


def speed() -> None:
    """The shipped studies' vines are read from results/, so build those first."""
    margins = fit_margins(synthetic_histories(), "calibrated", QUARTERS)
    vines = {"calibrated": method_vine(margins, "calibrated", "Synthetic", {})}
    vines["Gumbel in 12 of 15 pairs"] = gumbel_vine()
    for study in ("turkey-synthetic", "us-market"):
        for method in ("sarima", "hybrid", "hybrid_boxcox"):
            if paths := list(ROOT.glob(f"results/{study}/models/*/vine-{method}.json")):
                vines[f"{study}, {method}"] = load(paths[0], Vine)
            else:
                print(f"{study}, {method}: not built")
    for name, vine in vines.items():
        library = pv.Vinecop.from_json(json.dumps(vine.copula)).inverse_rosenblatt
        fast, slow = years_a_second(sampler(vine)), years_a_second(library)
        print(
            f"{name}: {fast:,.0f} six-line years a second; pyvinecopulib {slow:,.0f}; "
            f"{fast / slow:.0f} times",
            flush=True,
        )


def precision() -> None:
    """Time goes with 1 / error², so time × error² is the cost of any given error."""
    histories = synthetic_histories()
    for method in ("sarima", "hybrid", "calibrated"):
        margins = fit_margins(histories, method, 4)
        vine, costs = method_vine(margins, method, "Synthetic", {}), []
        for simulate in (plain, ours):
            samples, seconds = zip(
                *(processor_time(simulate, margins, vine, seed) for seed in range(SEEDS)),
                strict=True,
            )
            found = [sample.measure("var", less_mean=True) for sample in samples]
            value = np.mean([each.value for each in found])
            error = np.mean([each.mc_error**2 for each in found]) ** 0.5 / value
            costs.append(np.mean(seconds) * error**2)
            print(
                f"{method}, {simulate.__name__}: {value:.4f} ± {error:.2%} in "
                f"{np.mean(seconds):.1f} s"
            )
        print(f"  1/{costs[0] / costs[1]:.1f} of the time to the same error", flush=True)


if __name__ == "__main__":
    run_parts(speed, precision)
