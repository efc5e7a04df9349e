"""A synthetic quarterly market, drawn from the models that Hasgül (2023) publishes."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pyvinecopulib as pv
from scipy.signal import lfilter
from scipy.special import ndtri

from scrflow.periods import Period
from scrflow.resources import read_resource
from scrflow.streams import random_stream
from scrflow.synthetic.catalogue import turkey_quarters
from scrflow.synthetic.tsb_workbook import CompanyRow

BURN_IN = 40
MARKET_NAME = "Synthetic market"
# Our assumptions, which fill the accounts around the loss ratio.
WRITTEN_OVER_EARNED, PAID_SHARE, RETAINED_SHARE = 1.06, 0.9, 0.8


def published_vine() -> pv.Vinecop:
    """Table 5.9. Its nonparametric edge is not printed, and is taken as independent."""
    trees = read_resource("papers/hasgul2023.yaml")["vine"]
    structure = pv.RVineStructure.from_trees(
        6, [[(*edge["pair"], edge["given"]) for edge in tree] for tree in trees]
    )
    edges = {tuple(edge["pair"]): edge for tree in trees for edge in tree}

    def pair(first: int, second: int) -> pv.Bicop:
        edge = edges.get((first, second)) or edges[second, first]
        if not edge["parameters"]:
            return pv.Bicop()
        # Swapping the two lines of a pair swaps the rotations by 90 and 270 degrees.
        rotation = edge["rotation"] if (first, second) in edges else -edge["rotation"] % 360
        parameters = np.array(edge["parameters"], dtype=float)[:, None]
        return pv.Bicop(getattr(pv.families, edge["family"]), rotation, parameters)

    pairs = [[pair(*edge[:2]) for edge in tree] for tree in structure.get_trees()]
    return pv.Vinecop.from_structure(structure, pair_copulas=pairs)


def draw_loss_ratios() -> dict[str, np.ndarray]:
    """Each line's path is shifted and scaled to the mean and deviation of Table 5.1."""
    models = read_resource("papers/hasgul2023.yaml")["lines"]
    assumed = read_resource("sources/synthetic_turkey.yaml")
    quarters = assumed["quarters"]
    uniforms = random_stream(assumed["seed"], "turkey").random((BURN_IN + quarters, len(models)))
    shocks = ndtri(published_vine().inverse_rosenblatt(np.asfortranarray(uniforms)))
    ratios = {}
    for column, (line, model) in enumerate(models.items()):
        ma = np.convolve([1, *model["ma"]], [1, 0, 0, 0, *model["sma"]])
        path = lfilter(ma, [1, *(-ar for ar in model["ar"])], shocks[:, column])[BURN_IN:]
        if model["order"][1]:
            path = np.cumsum(path)
        if model["order"][4]:
            path = np.cumsum(path.reshape(-1, 4), axis=0).ravel()
        path = model["sd"] * (path - path.mean()) / path.std(ddof=1)
        # The seasonal difference leaves the first year's pattern free.
        path += np.resize(assumed["lines"][line].get("seasons", [0.0]), quarters)
        ratios[line] = model["mean"] + model["sd"] * (path - path.mean()) / path.std(ddof=1)
    return ratios


def _accounts(line: Mapping[str, Any], ratios: np.ndarray, share: float) -> dict[str, np.ndarray]:
    """Year-to-date flows and closing balances in lira, costs negative."""
    earned = 1e6 * line["premium"] * (1 + line["growth"]) ** (np.arange(len(ratios)) / 4)
    expenses = line["expense_ratio"] * earned
    incurred = ratios * earned - share * expenses
    net = {
        "600": WRITTEN_OVER_EARNED * earned,
        "601": (1 - WRITTEN_OVER_EARNED) * earned,
        "602": 0 * earned,
        "610": -PAID_SHARE * incurred,
        "611": -(1 - PAID_SHARE) * incurred,
    }
    flows = net | {f"{code}01": amount / RETAINED_SHARE for code, amount in net.items()}
    flows["614"] = -expenses
    accounts = {
        code: np.cumsum(flow.reshape(-1, 4), axis=1).ravel() for code, flow in flows.items()
    }
    reserve = 2 * earned[0] - np.cumsum(net["611"])
    accounts["611011"] = -reserve / RETAINED_SHARE
    accounts["611021"] = reserve / RETAINED_SHARE - reserve
    return dict(sorted(accounts.items()))


def turkey_market() -> Iterator[tuple[Period, dict[str, list[CompanyRow]]]]:
    """Each quarter's sheets: the six lines and their total."""
    assumed, ratios = read_resource("sources/synthetic_turkey.yaml"), draw_loss_ratios()
    sheets = {
        line["sheet"]: _accounts(line, ratios[name], assumed["expense_share"])
        for name, line in assumed["lines"].items()
    }
    codes = next(iter(sheets.values()))
    total = {code: np.sum([sheet[code] for sheet in sheets.values()], axis=0) for code in codes}
    layout = read_resource("sources/tsb.yaml")
    companies = [(c["name"], code, "HD", c["share"]) for code, c in assumed["companies"].items()]
    companies.append((MARKET_NAME, layout["market_code"], "T (HD)", 1.0))
    for step, quarter in enumerate(turkey_quarters()):
        yield (
            quarter,
            {
                sheet: [
                    CompanyRow(
                        name, code, kind, {c: round(share * a[step], 2) for c, a in own.items()}
                    )
                    for name, code, kind, share in companies
                ]
                for sheet, own in ({layout["total_sheet"]: total} | sheets).items()
            },
        )
