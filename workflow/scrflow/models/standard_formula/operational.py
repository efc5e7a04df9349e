"""Operational risk: Article 204."""

import numpy as np

from scrflow.models.standard_formula.company import Business, Operations
from scrflow.models.standard_formula.figures import OperationalFigures
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced


def _traced(name: str, business: Business, trace: Untraced) -> Business:
    return Business(**{key: trace(f"{name}: gross {key}", v) for key, v in vars(business).items()})


def operational_risk(
    operations: Operations, bscr: Amount, figures: OperationalFigures, trace: Untraced = UNTRACED
) -> Amount:
    non_life = _traced("non_life", operations.non_life, trace)
    life = _traced("life", operations.life, trace)
    linked = _traced("unit_linked", operations.unit_linked, trace)

    def with_growth(premium: Amount, previous: Amount) -> Amount:
        return premium + np.maximum(premium - figures.growth * previous, 0.0)

    premium = with_growth(non_life.premium, non_life.previous_premium)
    life_premium = with_growth(
        life.premium - linked.premium, life.previous_premium - linked.previous_premium
    )
    on_premium = figures.non_life_premium * premium + figures.life_premium * life_premium
    reserves = np.maximum(non_life.provisions, 0.0)
    life_reserves = np.maximum(life.provisions - linked.provisions, 0.0)
    on_provisions = figures.non_life_provisions * reserves + figures.life_provisions * life_reserves
    basic = np.maximum(
        trace("operational: on premiums", on_premium, "Art. 204(3)"),
        trace("operational: on provisions", on_provisions, "Art. 204(4)"),
    )
    expenses = trace("unit_linked: expenses", operations.unit_linked_expenses)
    charge = np.minimum(figures.cap * bscr, basic) + figures.unit_linked_expenses * expenses
    return trace("operational", charge, "Art. 204(1)")
