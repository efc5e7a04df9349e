"""Figures of the papers that follow from their other figures, or from a study's results."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyvinecopulib as pv

from scrflow.core.tables import Tables
from scrflow.models.margins.distributions.families import Distribution
from scrflow.models.margins.distributions.fitting import Fit
from scrflow.models.standard_formula.assessment import basic_scr
from scrflow.models.standard_formula.calibration import load_calibration
from scrflow.models.standard_formula.market import aggregate_market
from scrflow.studies.premium_risk.formula import premium_risk_charges, standard_sigmas


def _items(**values: float) -> pd.DataFrame:
    return pd.DataFrame({"item": list(values), "value": list(values.values())})


def _hasgul(source: Mapping[str, Any], results: Tables) -> Tables:
    calibration, given = load_calibration("hasgul2023"), source["turkish_sigmas"]
    segments, volumes = list(given), [100.0] * len(given)
    sigmas = {
        "standard": standard_sigmas(segments, calibration, True),
        "turkish": list(given.values()),
    }
    charges = {
        name: premium_risk_charges(segments, own, volumes, calibration)["scr"]
        for name, own in sigmas.items()
    }
    edges = [
        {"table": table, "pair": "{},{}".format(*edge["pair"]), "tau": _tau(edge)}
        for table, trees in (("5.9", source["vine"]), ("5.13", [source["boxcox_edges"]]))
        for tree in trees
        for edge in tree
        if edge["parameters"]
    ]
    return {"formula": _items(**charges), "edges": pd.DataFrame(edges)}


def _tau(edge: Mapping[str, Any]) -> float:
    parameters = np.array(edge["parameters"], dtype=float)[:, None]
    return pv.Bicop(getattr(pv.families, edge["family"]), edge["rotation"], parameters).tau


def _hobek(source: Mapping[str, Any], results: Tables) -> Tables:
    fits = {
        family: Fit(Distribution(family, []), loglik, source["observations"])
        for family, loglik in source["logliks"].items()
    }
    derived = {
        "criteria": pd.DataFrame(
            {"family": f, "aic": fit.aic, "bic": fit.bic} for f, fit in fits.items()
        )
    }
    if results:
        formula = results["capital"].query("method == 'standard_formula' and measure == 'scr'")
        derived["totals"] = formula.assign(sigma=formula["ratio"] / 3)
    return derived


def _bermudez(source: Mapping[str, Any], results: Tables) -> Tables:
    if not results:
        return {}
    cells = results["capital"].query("measure == 'var'")
    gaussian = cells.query("method == 'gaussian_gaussian'").set_index("scenario")["value"]
    return {"relative": cells.assign(value=cells["value"] / cells["scenario"].map(gaussian))}


def _usta(source: Mapping[str, Any], results: Tables) -> Tables:
    counts = pd.DataFrame(source["policies_and_claims"], columns=["year", "policies", "claims"])
    derived = {"frequencies": counts.assign(frequency=counts["claims"] / counts["policies"])}
    if results:
        whole = results["premium"].set_index("class").loc["all"]
        capital = results["capital"].set_index(["basis", "measure"])
        means, risk = capital["value"]["mean_present_value"], capital.loc["unexpected", "tvar"]
        loading = whole.gross_premium / whole.pure_premium
        derived["worked"] = _items(
            per_policy=risk["ratio"] * whole.pure_premium,
            three_sigma=whole.frequency * (whole.mean_present_value + 3 * means["sd"]),
            example_reserve=max(0, whole.pure_premium - source["example_gross_premium"] / loading),
        )
    return derived


def _dahamani(source: Mapping[str, Any], results: Tables) -> Tables:
    figures = load_calibration("2015").figures
    if figures.market is None or figures.operational is None:
        raise TypeError("the calibration 2015 has all modules")
    given = {name: np.array(values, dtype=float) for name, values in source["sub_modules"].items()}
    parts = {
        name: given[name] for name in ("interest", "equity", "property", "spread", "concentration")
    }
    market = aggregate_market(parts, True, figures.market)
    bscr = basic_scr(
        {"market": market} | {n: given[n] for n in ("default", "non_life", "health")}, figures
    )
    scr = bscr + given["operational"]
    years = {
        "year": source["years"],
        "market": market,
        "bscr": bscr,
        "scr": scr,
        "solvency_ratio": given["own_funds"] / scr,
        "operational": figures.operational.non_life_premium * given["earned_premium"],
    }
    return {"aggregated": pd.DataFrame(years)}


DERIVED: dict[str, Callable[[Mapping[str, Any], Tables], Tables]] = {
    "hasgul2023": _hasgul,
    "hobek2016": _hobek,
    "bermudez2013": _bermudez,
    "usta2016": _usta,
    "dahamani2016": _dahamani,
}
