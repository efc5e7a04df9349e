"""Vines that carry the uncertainty of the dependence.

Each is fitted to a bootstrap sample of the residuals, mixed with pseudo-observations from the
regulator's matrix: the blend of credibility that Bermúdez, Ferri and Guillén (2013) call for.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyvinecopulib as pv
from scipy import special
from scipy.stats import qmc

from scrflow.core.streams import random_stream
from scrflow.models.copulas.elliptical import mixing, unit_loadings
from scrflow.models.copulas.results import Vine
from scrflow.models.copulas.vine import describe
from scrflow.models.standard_formula.calibration import FALLBACK, load_calibration
from scrflow.models.standard_formula.lines import WITHIN_SEGMENT, known_segments, line_correlation

# A power of two, so that each vine takes an equal run of Sobol points.
VINES = 32
# Assumed: the regulator's matrix counts for as much as this many periods.
PSEUDO_OBSERVATIONS = 12
# The lowest correlation between two of the regulator's non-life segments.
UNKNOWN_SEGMENT = 0.25
# Assumed, of the prior's t copula: lines move together more in bad years than a Gaussian allows.
PRIOR_DEGREES = 8
# No independence among them: on few points selection would set weak dependence to zero.
FAMILIES = [pv.families.gaussian, pv.families.clayton, pv.families.gumbel]


def prior_correlation(lines: Sequence[str], stated: Mapping[str, str]) -> np.ndarray:
    segments = list(known_segments(lines, stated).values())
    known = [place for place, segment in enumerate(segments) if segment]
    matrix = np.full((len(lines), len(lines)), UNKNOWN_SEGMENT)
    matrix[np.ix_(known, known)] = line_correlation(
        [s for s in segments if s], load_calibration(FALLBACK), WITHIN_SEGMENT
    )
    np.fill_diagonal(matrix, 1.0)
    return matrix


def _pseudo_observations(correlation: np.ndarray, stream: np.random.Generator) -> np.ndarray:
    """From a t copula, for all vines at once, so that together they match it closely."""
    count, size = VINES * PSEUDO_OBSERVATIONS, len(correlation)
    uniforms = qmc.Sobol(size + 1, rng=stream).random_base2(count.bit_length())[:count].clip(1e-9)
    factor = unit_loadings(correlation)
    scores = special.ndtri(uniforms[:, :-1]) @ factor.T * mixing(uniforms[:, -1:], PRIOR_DEGREES)
    return stream.permutation(special.stdtr(PRIOR_DEGREES, scores))


def fit_blended_vines(
    residuals: np.ndarray, lines: Sequence[str], segments: Mapping[str, str]
) -> Vine:
    """The vine that is described is that of all samples together."""
    periods = len(residuals)
    if len(lines) == 1:
        return Vine(list(lines), periods, None, [], [])
    stream = random_stream(0, "blended vines")
    ranks = pv.to_pseudo_obs(residuals, ties_method="average")
    # A balanced bootstrap: over all samples, each period appears equally often.
    rows = stream.permutation(np.repeat(np.arange(periods), VINES)).reshape(VINES, periods)
    pseudo = _pseudo_observations(prior_correlation(lines, segments), stream)
    samples = np.concatenate([ranks[rows], pseudo.reshape(VINES, -1, len(lines))], axis=1)
    controls = pv.FitControlsVinecop(
        family_set=FAMILIES,
        allow_rotations=True,
        preselect_families=False,
        parametric_method="itau",
        selection_criterion="loglik",
        tree_criterion="tau",
        tree_algorithm="mst_prim",
        trunc_lvl=len(lines) - 1,
        threshold=0.0,
        num_threads=1,
    )
    pooled = pv.Vinecop.from_data(samples.reshape(-1, len(lines)), controls)
    vines = [json.loads(pv.Vinecop.from_data(sample, controls).to_json()) for sample in samples]
    data_weight = periods / (periods + PSEUDO_OBSERVATIONS)
    return replace(describe(pooled, lines, periods, []), bootstrap=vines, data_weight=data_weight)
