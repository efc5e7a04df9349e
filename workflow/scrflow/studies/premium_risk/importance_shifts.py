"""Where a book's large losses come from, found in a short trial and given as a tilt."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri

from scrflow.models.copulas.results import Vine
from scrflow.models.margins.projection import Projection
from scrflow.models.risk.importance_sampling import Tilt
from scrflow.studies.premium_risk.draws import replicates
from scrflow.studies.premium_risk.exposure import Exposure

TRIAL_DRAWS = 8192
# In deviations: about the 99.5% point, so that half of the moved draws pass it.
REACH = 2.5
WORST_SHARE = 0.02


def aim_at_tail(margins: Sequence[Projection], vine: Vine, exposure: Exposure, seed: int) -> Tilt:
    """The trial has draws of its own, so the aim is independent of what is measured with it."""
    trial = list(replicates(margins, vine, TRIAL_DRAWS, seed, "trial", exposure.entity))
    shares, runs = exposure.shares_after(margins[0].origin), len(vine.bootstrap) or 1
    years = np.concatenate([(each.ratios(margins) * shares).sum(axis=1) for each in trial])
    scores = np.array([each.scores for each in trial])
    volumes = np.array(list(exposure.volumes.values()))
    targets, chances = _targets(_slopes(np.concatenate(scores), years), volumes)

    independent = ndtri([each.independent for each in trial])
    links = [
        np.linalg.lstsq(before.reshape(-1, len(margins)), after.reshape(-1, len(margins)))[0]
        for before, after in zip(
            np.split(independent, runs, axis=1), np.split(scores, runs, axis=1), strict=True
        )
    ]
    # Each vine has its own order of the lines, so one target asks for another shift in each.
    shocks = REACH * _unit(np.einsum("ksl,rjl->rksj", targets, links))

    picks = ndtri(np.concatenate([each.picks for each in trial]))
    worst = np.argsort(years, axis=0, kind="stable")[-int(WORST_SHARE * len(years)) :]
    usual = np.take_along_axis(picks, worst[:, None], axis=0).mean(axis=0)
    picked = usual * (_unit(targets) ** 2).sum(axis=1, keepdims=True)
    shifts = np.concatenate([shocks, np.broadcast_to(picked, (runs, *picked.shape))], axis=2)
    return Tilt(shifts.reshape(runs, len(targets), -1), chances)


def _slopes(scores: np.ndarray, years: np.ndarray) -> np.ndarray:
    """Of each line's loss ratio in its own shocks (shock, line), which are independent."""
    return np.einsum("dsl,dl->sl", scores, years - years.mean(axis=0)) / len(years)


def _targets(slopes: np.ndarray, volumes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sums of shocks (target, shock, line) to push upwards, and the share of draws for each.

    A light tail is reached by all shocks together, and a heavy one by a single shock. So the whole
    book, its lines, its periods and its single shocks get a quarter each, divided by variance.
    """
    amounts, (shocks, lines) = slopes * volumes, slopes.shape
    kinds = [
        np.array([amounts, slopes * volumes.mean() / 2]),  # the second is `equal_volumes`
        amounts * np.eye(lines)[:, None],
        amounts * np.eye(shocks)[:, :, None],
        amounts * np.eye(shocks * lines).reshape(-1, shocks, lines),
    ]
    variances = [(kind**2).sum(axis=(1, 2)) + np.finfo(float).tiny for kind in kinds]
    return np.concatenate(kinds), np.concatenate([v / v.sum() / len(kinds) for v in variances])


def _unit(directions: np.ndarray) -> np.ndarray:
    """Scaled to length 1 over the last two axes. A line that cannot move stays at 0."""
    lengths = np.sqrt((directions**2).sum(axis=(-2, -1), keepdims=True))
    return directions / np.where(lengths > 0, lengths, 1)
