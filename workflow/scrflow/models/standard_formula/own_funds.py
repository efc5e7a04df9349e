"""The own funds that are eligible to cover the SCR and the MCR: Article 82."""

from dataclasses import dataclass

import numpy as np

from scrflow.models.standard_formula.figures import TierFigures
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, total


@dataclass(frozen=True)
class Tiers:
    """`tier_2` is basic own funds; ancillary ones cannot cover the MCR."""

    unrestricted: Amount
    restricted: Amount = 0.0
    tier_2: Amount = 0.0
    ancillary_tier_2: Amount = 0.0
    tier_3: Amount = 0.0


def eligible_funds(
    funds: Tiers, scr: Amount, mcr: Amount | None, figures: TierFigures, trace: Untraced = UNTRACED
) -> dict[str, dict[str, Amount]]:
    """For `scr` and `mcr`: the eligible amount of each tier, and their `total`.

    The law's strict bounds are taken as reachable. Restricted tier 1 above its limit counts as
    tier 2, which is unverified.
    """
    limit = figures.restricted_of_tier_1 / (1 - figures.restricted_of_tier_1)
    restricted = np.minimum(funds.restricted, limit * np.maximum(funds.unrestricted, 0.0))
    restricted = trace("eligible restricted tier 1", restricted, "Art. 82(3)")
    tier_1 = {"unrestricted": funds.unrestricted, "restricted": restricted}
    basic_tier_2 = funds.tier_2 + funds.restricted - restricted
    room = figures.lower_tiers_of_scr * scr
    tier_2: Amount = np.minimum(basic_tier_2 + funds.ancillary_tier_2, room)
    tier_2 = trace("tier 2 eligible for the SCR", tier_2, "Art. 82(1)")
    tier_3: Amount = np.minimum(
        np.minimum(funds.tier_3, figures.tier_3_of_scr * scr), room - tier_2
    )
    tier_3 = trace("tier 3 eligible for the SCR", tier_3, "Art. 82(1)")
    eligible = {"scr": tier_1 | {"tier_2": tier_2, "tier_3": tier_3}}
    if mcr is not None:
        tier_2 = np.minimum(basic_tier_2, figures.tier_2_of_mcr * mcr)
        tier_2 = trace("tier 2 eligible for the MCR", tier_2, "Art. 82(2)")
        eligible["mcr"] = tier_1 | {"tier_2": tier_2, "tier_3": 0.0}
    for name, tiers in eligible.items():
        item = f"own funds eligible for the {name.upper()}"
        tiers["total"] = trace(item, total(tiers.values()), "Art. 82")
    return eligible
