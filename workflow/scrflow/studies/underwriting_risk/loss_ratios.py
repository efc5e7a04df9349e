"""The premiums and losses for premium risk: from the triangles' first years, or from a panel."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note, warning
from scrflow.core.periods import Period
from scrflow.models.margins.history import History
from scrflow.models.reserving.claims import Claims
from scrflow.studies.underwriting_risk.model import Companies, LineClaims


def first_year_history(
    entity: str, line: LineClaims, claims: Claims, notices: list[Notice]
) -> History | None:
    """None for a line without premium in its last year. Later development is reserve risk."""
    if line.premium is None or len(line.premium) <= claims.diagonal:
        return None
    premiums, losses = np.array(line.premium, float), claims.first_year_losses()
    is_known = ~np.isnan(premiums + losses)
    if premiums[-1] <= 0 or not is_known[-1]:
        return None
    start = int((is_known & (premiums > 0)).argmax())
    if len(gaps := np.flatnonzero(~is_known[start:])):
        notices.append(
            note(
                "loss_ratios_missing",
                "{entity}: the line '{line}' has no premium or first-year claims for {years}, so "
                "premium risk is estimated without those years.",
                entity=entity,
                line=line.line,
                years=gaps + start + line.first_origin,
            )
        )
    premiums, losses = (np.where(is_known, each, 0)[start:].tolist() for each in (premiums, losses))
    return History(entity, line.line, Period(line.first_origin + start), premiums, losses)


def panel_histories(
    panel: pd.DataFrame, companies: Companies, notices: list[Notice]
) -> list[History]:
    """Under the triangles' names. One company in each need not have the same name."""
    in_panel = {fold(name): name for name in panel["entity"].unique()}
    if len(in_panel) == len(companies.triangles) == 1:
        in_panel = dict(zip(map(fold, companies.triangles), in_panel.values(), strict=True))
    histories: list[History] = []
    for entity, lines in companies.triangles.items():
        if fold(entity) not in in_panel:
            raise ScrflowError(
                f"`data` has no entity '{entity}', which `triangles` has. Name it alike in both, "
                f"or choose with `entities`. {suggestion(entity, in_panel.values())}"
            )
        rows = panel[panel["entity"] == in_panel.pop(fold(entity))]
        names = {fold(each.line): each.line for each in lines}
        histories += _histories(entity, rows, names, lines[0].valuation_year)
    if in_panel:
        notices.append(
            warning(
                "entities_without_triangles",
                "There are no results for {names}, since there are no usable triangles.",
                names=in_panel.values(),
            )
        )
    notices.append(
        warning(
            "run_off_in_panel",
            "The loss ratios come from a panel. If its losses are those of calendar periods, they "
            "already hold the run-off of earlier years, and the total counts reserve risk twice. "
            "Give the losses of each accident period as they stood at its end.",
        )
    )
    return histories


def _histories(
    entity: str, panel: pd.DataFrame, names: Mapping[str, str], year: int
) -> Iterator[History]:
    for line, rows in panel.groupby("line"):
        start, end = (Period.parse(rows["period"].iloc[place]) for place in (0, -1))
        if start.per_year == 2:
            raise ScrflowError(
                f"{entity}: `data` has half-years. Set `data.sum_to_years` to `true`."
            )
        if end != Period(year, end.per_year, end.per_year):
            raise ScrflowError(
                f"{entity}: the line '{line}' of `data` ends in {end}, and the triangles at the "
                f"end of {year}. Bring them to one date with `data.end` or "
                "`triangles.valuation_year`."
            )
        premiums, losses = rows[["earned_premium", "incurred_losses"]].to_numpy(float).T.tolist()
        yield History(entity, names.get(fold(line), line), start, premiums, losses)
