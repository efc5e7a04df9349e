"""What an entity has at stake next year."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import series_name
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.core.phrases import phrase
from scrflow.models.copulas.results import KendallCheck
from scrflow.models.margins.history import THIN, History
from scrflow.models.margins.series import DECIMALS, MIN_TRAINING_PERIODS, held_out_periods
from scrflow.models.risk.allocation import Share

Growth = float | Literal["trend"] | None
# Of log premium. Beyond it, a year's change is a start-up, a merger or a run-off.
LARGEST_TREND = 1.0
# A change of premium beyond this makes last year's a poor guess at next year's.
NOTABLE_GROWTH = 0.1
# Assumed: an odd premium that moves the book's volume by less than this share is not worth a word.
NEGLIGIBLE_SHARE = 0.01


@dataclass(frozen=True)
class Exposure:
    """`shares[line][k]` is the part of the line's volume that falls in period k + 1 of a year."""

    entity: str
    last_period: Period
    volumes: dict[str, float]
    shares: dict[str, list[float]]
    # Each line's premium and losses in whole years that end with the last period, oldest first.
    years: dict[str, list[list[float]]] = field(default_factory=dict)
    # Hasgül's eq. 3.3, on the periods that the projected models have seen, if there are enough.
    own_sigmas: dict[str, float] = field(default_factory=dict)
    last_year: dict[str, float] = field(default_factory=dict)  # the premium earned
    bases: dict[str, str] = field(default_factory=dict)  # stated, growth, trend or last_year

    @property
    def lines(self) -> list[str]:
        return list(self.volumes)

    def shares_after(self, origin: Period) -> np.ndarray:
        """The shares (period ahead, line) of the twelve months that follow `origin`."""
        return np.roll(np.array([self.shares[line] for line in self.lines]).T, -origin.part, axis=0)


@dataclass(frozen=True)
class SimulatedBook:
    """By line: each scenario's volumes, in the model and in the standard formula, and the base
    scenario's allocation. Also the check of the vine."""

    method: str
    volumes: dict[str, list[float]]
    formula_volumes: dict[str, list[float]]
    allocation: list[Share]
    kendall: list[KendallCheck]


def trend_growth(history: History) -> float:
    """Half of last year's growth of log premium, which did best in a back-test on real books."""
    return math.expm1(min(max(history.last_growth, -LARGEST_TREND), LARGEST_TREND) / 2)


def exposure_of(
    histories: Sequence[History],
    stated: dict[str, float],
    growths: dict[str, Growth],
    unseen: float | None,
) -> Exposure:
    """A `stated` volume wins over a growth. `unseen` is the hold-out of a study without a refit."""
    last, per_year = histories[0].end, histories[0].per_year
    exposure = Exposure(histories[0].entity, last, {}, {})
    for history in histories:
        line, growth = history.line, growths.get(history.line)
        recent = history.premiums[-per_year:]
        exposure.last_year[line] = sum(recent)
        if len(recent) < per_year:  # a new line goes on at the pace that it has
            recent = [sum(recent) / len(recent)] * per_year
        if line in stated:
            basis, volume = "stated", stated[line]
        elif growth is None:
            basis, volume = "last_year", sum(recent)
        elif growth == "trend":
            basis, volume = "trend", sum(recent) * (1 + trend_growth(history))
        else:
            basis, volume = "growth", sum(recent) * (1 + growth)
        if volume <= 0:
            raise ScrflowError(
                phrase(
                    "{name} earned no premium in the year to {last}. State its `volume` under "
                    "`lines`.",
                    name=series_name(history.entity, line),
                    last=last,
                )
            )
        exposure.bases[line], exposure.volumes[line] = basis, volume
        positive = (
            [max(premium, 0.0) for premium in recent] if max(recent) > 0 else [1.0] * per_year
        )
        from_january = positive[-last.part :] + positive[: -last.part]
        exposure.shares[line] = [premium / sum(positive) for premium in from_january]
        _add_experience(exposure, history, unseen)
    return exposure


def _add_experience(exposure: Exposure, history: History, unseen: float | None) -> None:
    count, per_year = len(history.premiums), history.per_year
    amounts = np.column_stack([history.premiums, history.losses])[count % per_year :]
    exposure.years[history.line] = amounts.reshape(-1, per_year, 2).sum(axis=1).tolist()
    seen = history.ratios[: count - held_out_periods(count, unseen)] if unseen else history.ratios
    ratios = [round(ratio, DECIMALS) for ratio in seen.tolist() if math.isfinite(ratio)]
    if len(ratios) >= MIN_TRAINING_PERIODS:
        exposure.own_sigmas[history.line] = float(np.std(ratios, ddof=1))


def _odd_last_periods(history: History, book_volume: float) -> list[str]:
    """Those of the last year that are thin or left out, and far from their season's premium."""
    per_year, premiums = history.per_year, history.premiums
    is_doubted = history.left_out | (premiums < THIN * history.sizes)
    return [
        f"{history.line} {history.start + period}"
        for period in range(max(len(premiums) - per_year, per_year), len(premiums))
        if is_doubted[period]
        and (before := premiums[period - per_year]) > 0
        and not THIN <= premiums[period] / before <= 1 / THIN
        and abs(premiums[period] - before) > NEGLIGIBLE_SHARE * book_volume
    ]


def volume_notices(exposure: Exposure, histories: Sequence[History]) -> Iterator[Notice]:
    entity, per_year = exposure.entity, exposure.last_period.per_year
    moves = {}
    for history in histories:
        before = sum(history.premiums[-2 * per_year : -per_year])
        has_two_years = len(history.premiums) >= 2 * per_year and before > 0
        if has_two_years and exposure.bases[history.line] == "last_year":
            moves[history.line] = exposure.last_year[history.line] / before - 1
    if moved := [
        phrase("{line} {move:+.0%}", line=line, move=move)
        for line, move in moves.items()
        if abs(move) > NOTABLE_GROWTH
    ]:
        yield warning(
            "premium_moved",
            "{entity}: the volume is last year's premium, but that moved over the year: {lines}. "
            "Set `growth` to size the capital for next year's.",
            entity=entity,
            lines=moved,
        )
    unstated = [each for each in histories if exposure.bases[each.line] != "stated"]
    total = sum(exposure.volumes.values())
    if odd := [period for history in unstated for period in _odd_last_periods(history, total)]:
        yield warning(
            "volume_from_odd_period",
            "{entity}: next year's volume rests on the premium of {periods}, which is far from "
            "that of a year before. If that will not last, state the line's `volume` under "
            "`lines`, with `other_lines: keep`.",
            entity=entity,
            periods=odd,
        )
    if new := [each.line for each in unstated if len(each.premiums) < per_year]:
        yield warning(
            "volume_from_part_of_year",
            "{entity}: the volume of {lines} is scaled up from less than a year's premium. State "
            "its `volume` under `lines`, with `other_lines: keep`.",
            entity=entity,
            lines=new,
        )
    if short := [line for line in exposure.lines if line not in exposure.own_sigmas]:
        yield note(
            "no_own_sigma",
            "{entity}: too few loss ratios for an own deviation of {lines}, so {method} keeps the "
            "standard one.",
            entity=entity,
            method="standard_formula_own_sigma",
            lines=short,
        )
