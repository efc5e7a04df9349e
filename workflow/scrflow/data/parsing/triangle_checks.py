"""What the chain ladder demands of a paid triangle."""

import numpy as np

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.notices import Notice, warning
from scrflow.data.parsing.triangle import Triangle


def for_chain_ladder(triangle: Triangle, key: str, notices: list[Notice]) -> Triangle:
    """Whole up to the end of its last year of origin, and positive once payments have begun."""
    triangle = _up_to_last_origin(triangle, key, notices)
    paid = triangle.paid
    past = triangle.calendar_years <= triangle.origins[-1]
    if len(missing := np.argwhere(past & np.isnan(paid))):
        holes = (f"{triangle.origins[row]} in development year {step + 1}" for row, step in missing)
        raise ScrflowError(
            f"{triangle.place(0, 0)}: {triangle.label} has holes: {listing(holes, most=4)}. Fill "
            "in the cumulative payments, with 0 where there were none yet."
        )
    begun = np.cumsum(paid > 0, axis=1) > 0
    if len(unusable := np.argwhere((paid < 0) | ((paid == 0) & begun))):
        row, step = unusable[0]
        raise ScrflowError(
            f"{triangle.place(row, step)}: the cumulative payment is {paid[row, step]:,.10g}, and "
            "the chain ladder needs it positive once payments have begun. If the amounts are each "
            f"year's own, set `{key}.cumulative` to `false`."
        )
    _check_zeros(triangle, notices)
    return triangle


def _up_to_last_origin(triangle: Triangle, key: str, notices: list[Notice]) -> Triangle:
    last, valued = triangle.origins[-1], triangle.valuation_year
    if valued <= last:
        return triangle
    # The CAS database gives every origin its later outcome too.
    if np.isnan(triangle.paid).any():
        row, step = np.argwhere((triangle.calendar_years > last) & ~np.isnan(triangle.paid))[0]
        raise ScrflowError(
            f"{triangle.place(row, step)}: this is valued at the end of "
            f"{triangle.calendar_years[row, step]}, but the last origin of {triangle.label} is "
            f"{last}, and the method needs every origin up to the valuation. Add the later "
            f"origins, or set `{key}.valuation_year` to {last} to use it as it stood then."
        )
    notices.append(
        warning(
            "later_development",
            "The triangle '{line}' is a full rectangle, and is used as it stood at the end of "
            "{year}, its last origin. Set `{key}.valuation_year` to confirm that.",
            entity=triangle.entity or None,
            line=triangle.line,
            year=last,
            key=key,
        )
    )
    return triangle.as_at(last)


def _check_zeros(triangle: Triangle, notices: list[Notice]) -> None:
    """A zero has no link ratio, and each age needs two of those for its variance."""
    paid = triangle.paid
    if not len(zeros := np.argwhere(paid == 0)):
        return
    developed = ~np.isnan(paid[:, 1:])
    ratios = (developed & (paid[:, :-1] > 0)).sum(axis=0)
    if len(short := np.flatnonzero(ratios < np.minimum(developed.sum(axis=0), 2))):
        raise ScrflowError(
            f"{triangle.place(*zeros[0])}: {triangle.label} has too few origins with payments by "
            f"development year {short[0] + 1} for the chain ladder. Join it with a similar line, "
            "or use a method that needs no triangle."
        )
    notices.append(
        warning(
            "zero_payments",
            "{place}: nothing was paid yet for {origins}. A zero gives no link ratio, and an "
            "origin that is still at zero gets no chain-ladder reserve.",
            entity=triangle.entity or None,
            line=triangle.line,
            place=triangle.place(*zeros[0]),
            origins=dict.fromkeys(triangle.origins[row] for row, _ in zeros),
        )
    )
