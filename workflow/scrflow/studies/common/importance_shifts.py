"""The shifts for importance sampling: where a short pilot run finds a book's large losses."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.copulas.results import Vine
from scrflow.models.margins.margin import Margin
from scrflow.models.risk.importance_sampling import ImportanceShifts
from scrflow.studies.common.draws import Draws, joined_by, pooled_points
from scrflow.studies.common.exposure import Exposure

PILOT_DRAWS = 8192
# In deviations: about the 99.5% point, so that half of the shifted draws pass it.
SHIFT_LENGTH = 2.5
# A line's worst years, which show what parameters its large losses come with.
WORST_SHARE = 0.02


def find_shifts(
    margins: Sequence[Margin], vine: Vine, exposure: Exposure, seed: int
) -> ImportanceShifts:
    """The pilot has draws of its own, so the shifts are independent of what they measure."""
    pilot = joined_by(vine, pooled_points(margins, PILOT_DRAWS, seed, "trial", exposure.entity))
    shares, vines = exposure.shares_after(margins[0].origin), vine.count
    annual_ratios = (pilot.ratios(margins) * shares).sum(axis=1)
    slopes = _slopes(pilot.scores, annual_ratios)
    directions, chances = _directions(slopes, np.array(list(exposure.volumes.values())))

    # Each vine has its own order of the lines, so one direction needs another shift in each.
    regressions = _linearised_vines(pilot, vines)
    before_vines = np.einsum("ksl,rjl->rksj", directions, regressions)
    of_shocks = SHIFT_LENGTH * _unit(before_vines)

    # A line's parameters move towards those of its worst years, by its weight in the direction.
    worst_count = int(WORST_SHARE * len(annual_ratios))
    worst = np.argsort(annual_ratios, axis=0, kind="stable")[-worst_count:]
    in_worst_years = np.take_along_axis(pilot.for_parameters, worst[:, None], axis=0).mean(axis=0)
    of_parameters = in_worst_years * (_unit(directions) ** 2).sum(axis=1, keepdims=True)

    for_each_vine = np.broadcast_to(of_parameters, (vines, *of_parameters.shape))
    shifts = np.concatenate([of_shocks, for_each_vine], axis=2)
    of_lines = shifts.reshape(vines, len(directions), -1)

    # And what the lines share moves towards that of the book's worst years.
    totals = annual_ratios @ np.array(list(exposure.volumes.values()))
    of_book = pilot.shared[np.argsort(totals, kind="stable")[-worst_count:]].mean(axis=0)
    of_book = np.broadcast_to(of_book, (vines, len(directions), len(of_book)))
    return ImportanceShifts(np.concatenate([of_lines, of_book], axis=2), chances)


def _linearised_vines(pilot: Draws, vines: int) -> np.ndarray:
    """For each vine, the regression (line, line) of its dependent scores on independent ones.

    Each vine has an equal run of a replicate's draws.
    """
    _, shocks, lines = pilot.scores.shape
    independent, dependent = (
        scores.reshape(pilot.replicates, vines, -1, shocks, lines)
        .swapaxes(0, 1)
        .reshape(vines, -1, lines)
        for scores in (pilot.for_shocks, pilot.scores)
    )
    return np.linalg.solve(independent.mT @ independent, independent.mT @ dependent)


def _slopes(scores: np.ndarray, annual_ratios: np.ndarray) -> np.ndarray:
    """The regression slope of each line's annual loss ratio on each of its shocks.

    From scores (draw, shock, line) and ratios (draw, line); returns (shock, line). A line's shocks
    are independent and standard, so the slopes are covariances.
    """
    centred = annual_ratios - annual_ratios.mean(axis=0)
    return np.einsum("dsl,dl->sl", scores, centred) / len(centred)


def _directions(slopes: np.ndarray, volumes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sums of shocks (direction, shock, line) to shift upwards, and the share of draws for each.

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
