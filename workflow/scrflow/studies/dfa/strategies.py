"""What a strategy earns and risks, and how the strategies rank."""

from collections.abc import Sequence

import numpy as np

from scrflow.models.risk.measures import Estimate, standard_error
from scrflow.studies.dfa.projection import Figures
from scrflow.studies.dfa.settings import SimulationSettings
from scrflow.studies.dfa.tables import StrategyRow


def internal_rate_of_return(invested: float, receipts: np.ndarray) -> Estimate:
    """The rate at which the mean of `receipts` (years ahead from 1, path) is worth `invested`.

    A negative last receipt can give two such rates, of which the higher is the one that falls
    with the receipts; or none, and then all is lost. The error is by the delta method.
    """
    means, years = receipts.mean(axis=1), np.arange(1, len(receipts) + 1)
    roots = np.roots([-invested, *means])
    growth = roots[np.isreal(roots)].real.max(initial=0.0)
    if not growth:
        return Estimate(-1.0, 0.0)
    discount = growth**-years
    slope = (years * means) @ discount / growth
    return Estimate(growth - 1, standard_error(discount @ receipts) / slope)


def strategy_row(plan: SimulationSettings, name: str, figures: Figures) -> StrategyRow:
    """The owners put in the opening own funds, and get the dividends and the final own funds."""
    receipts = figures["dividends"][1:].copy()
    receipts[-1] += figures["own_funds"][-1]
    irr = internal_rate_of_return(plan.balance_sheet.own_funds, receipts)
    multiple = receipts.sum(axis=0) / plan.balance_sheet.own_funds
    growth = max(multiple.mean(), 0) ** (1 / plan.years)
    breached = figures[f"above_{plan.breach}"][1:].min(axis=0) < 0
    return StrategyRow(
        entity=plan.entity,
        strategy=name,
        mean_return=growth - 1,
        return_mc_error=growth * standard_error(multiple) / abs(multiple.mean()) / plan.years,
        threshold=plan.breach,
        probability=breached.mean(),
        mc_error=standard_error(breached),
        solvency_ratio=np.median(figures["solvency_ratio"][-1]),
        duration_gap=figures["duration_gap"][0, 0],
        frontier=False,
        irr=irr.value,
        irr_mc_error=irr.mc_error,
        rank=0,
        opening_scr=figures["scr_scr"][0, 0],
    )


def rank_strategies(rows: Sequence[StrategyRow]) -> None:
    """Fill in `rank` and `frontier`. Of equal returns, the safer comes first."""
    for rank, row in enumerate(sorted(rows, key=lambda row: (-row.irr, row.probability)), 1):
        row.rank = rank
        row.frontier = not any(_dominates(other, row) for other in rows)


def _dominates(first: StrategyRow, second: StrategyRow) -> bool:
    """Whether the first is no worse in return and in its chance of a breach, and better in one."""
    no_worse = first.irr >= second.irr and first.probability <= second.probability
    better = first.irr > second.irr or first.probability < second.probability
    return no_worse and better
