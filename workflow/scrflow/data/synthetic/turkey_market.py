"""A synthetic quarterly market, drawn from the models that Hasgül (2023) publishes."""

import numpy as np
import pyvinecopulib as pv
from scipy.signal import lfilter
from scipy.special import ndtri

from scrflow.core.resources import read_resource
from scrflow.core.streams import random_stream
from scrflow.data.synthetic.tsb_accounts import Accounts, Company, year_to_date_accounts

# Quarters that are drawn and dropped, so that a path forgets its start at zero.
BURN_IN = 40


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
        _, differences, _, _, seasonal_differences, *_ = model["order"]
        if differences:
            path = np.cumsum(path)
        if seasonal_differences:
            path = np.cumsum(path.reshape(-1, 4), axis=0).ravel()
        path = model["sd"] * (path - path.mean()) / path.std(ddof=1)
        # The seasonal difference leaves the first year's pattern free.
        path += np.resize(assumed["lines"][line].get("seasons", [0.0]), quarters)
        ratios[line] = model["mean"] + model["sd"] * (path - path.mean()) / path.std(ddof=1)
    return ratios


def turkey_market() -> dict[Company, dict[str, Accounts]]:
    assumed, ratios = read_resource("sources/synthetic_turkey.yaml"), draw_loss_ratios()

    def accounts(name: str, share: float) -> Accounts:
        line = assumed["lines"][name]
        growth = (1 + line["growth"]) ** (np.arange(assumed["quarters"]) / 4)
        earned = 1e6 * share * line["premium"] * growth
        expenses = line["expense_ratio"] * earned
        incurred = ratios[name] * earned - assumed["expense_share"] * expenses
        # Assumed: reserves open at two quarters' premium, and grow by a tenth of the losses.
        opening = 2 * earned[0]
        reserves = opening + 0.1 * np.cumsum(incurred)
        return year_to_date_accounts(earned, incurred, expenses, reserves, opening)

    return {
        (company["name"], code): {
            line["sheet"]: accounts(n, company["share"]) for n, line in assumed["lines"].items()
        }
        for code, company in assumed["companies"].items()
    }
