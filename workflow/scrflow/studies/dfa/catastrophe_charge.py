"""The standard formula's catastrophe scenarios, as exposure and reinsurance move them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.catastrophe.exposures import (
    PREMIUM_REGIONS,
    Exposure,
    Layer,
    Treaty,
)
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures
from scrflow.models.standard_formula.catastrophe.natural import natural_losses
from scrflow.models.standard_formula.catastrophe.reinsurance import (
    Loss,
    NetLoss,
    net_loss,
    single_event,
)
from scrflow.models.standard_formula.catastrophe.scenarios import ScenarioCharges, net_of_treaties
from scrflow.models.standard_formula.trace import UNTRACED, Amount
from scrflow.studies.dfa.line_settings import BusinessLine
from scrflow.studies.dfa.settings_parts import ExcessOfLoss
from scrflow.studies.dfa.underwriting import LineAccount


@dataclass(frozen=True)
class SharedLoss:
    """A scenario's gross loss in one region at the opening date, and each line's share of it."""

    loss: Loss
    shares: dict[str, float]


def opening_losses(lines: Mapping[str, BusinessLine], calibration: Calibration) -> list[SharedLoss]:
    """Lines share a loss in proportion to what each would lose alone."""
    if not any(line.exposures or line.scenario_losses for line in lines.values()):
        return []
    figures = calibration.figures.catastrophe
    if figures is None:
        raise ScrflowError(
            f"The calibration {calibration.name} has no catastrophe figures, which `exposures` and "
            "`scenario_losses` need. Set `calibration: 2020`."
        )
    exposures: list[Exposure] = []
    alone: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    for name, line in sorted(lines.items()):
        of_line = list(_exposures(name, line, figures))
        exposures += of_line
        try:
            for loss in natural_losses(of_line, figures, UNTRACED):
                alone[loss.scenario, loss.part][name] = float(loss.gross)
        except ScrflowError as error:
            raise ScrflowError(f"`lines.{name}.exposures`: {error}") from error
        for scenario, amount in line.scenario_losses.items():
            alone[scenario, ""][name] = amount
    losses = list(natural_losses(exposures, figures, UNTRACED))
    losses += [
        single_event(scenario, "", sum(by_line.values()))
        for (scenario, region), by_line in sorted(alone.items())
        if not region
    ]
    return [SharedLoss(loss, _shares(alone[loss.scenario, loss.part])) for loss in losses]


def _shares(amounts: dict[str, float]) -> dict[str, float]:
    total = sum(amounts.values())
    return {line: amount / total if total else 0.0 for line, amount in amounts.items()}


def _exposures(name: str, line: BusinessLine, figures: CatastropheFigures) -> Iterator[Exposure]:
    """Refuses what the formula would pass over, since the charge would then be too low."""
    for index, given in enumerate(line.exposures or ()):
        key, peril = f"`lines.{name}.exposures.{index}`", figures.perils[given.peril]
        regions = sorted(peril.factors)
        if peril.premium_factor is not None:
            regions += PREMIUM_REGIONS
        if given.region not in regions:
            raise ScrflowError(
                f"{key}: the formula has no {given.peril} charge in '{given.region}'. Its regions "
                f"are {', '.join(regions)}. Correct the region (Turkey is in 5, with a `premium`), "
                "or remove the exposure if it lies elsewhere in Europe."
            )
        sums = {"fire": given.fire, "onshore": given.onshore, "motor": given.motor}
        for kind, amount in sums.items():
            if amount and not any(weight for of, weight in peril.weights.items() if of == kind):
                raise ScrflowError(f"{key}: {given.peril} does not count `{kind}`. Remove it.")
        zones = () if given.zone is None else (given.zone,)
        yield Exposure(
            given.peril, given.region, zones, given.fire, given.onshore, given.motor, given.premium
        )


def catastrophe_charges(
    losses: Sequence[SharedLoss],
    accounts: Sequence[LineAccount],
    cover: ExcessOfLoss | None,
    calibration: Calibration,
) -> tuple[dict[str, Amount], dict[str, Amount]]:
    """Each scenario's charge on each path: gross, and net of reinsurance.

    A loss takes the way of a simulated event. It meets the excess of loss in the opening's money;
    then each line's share grows with that line's sums insured, and meets its quota share.
    """
    figures = calibration.figures.catastrophe
    if not losses or figures is None:
        return {}, {}
    treaties = []
    if cover:
        # As in the simulation, every event has the whole limit; no scenario has more than two.
        layer = Layer(cover.retention, cover.limit, reinstatements=1)
        treaties.append(Treaty(layers=[layer], scenarios=cover.scenarios))
    sizes = {account.basis.name: account.sums_insured for account in accounts}
    kept = {account.basis.name: 1 - account.ceded_share for account in accounts}
    gross, net = [], []
    for each in losses:
        loss, shares = each.loss, each.shares.items()
        growth = np.sum([share * sizes[line] for line, share in shares], axis=0)
        retained = np.sum([share * sizes[line] * kept[line] for line, share in shares], axis=0)
        gross.append(single_event(loss.scenario, loss.part, growth * loss.gross))
        net.append(single_event(loss.scenario, loss.part, retained * net_loss(loss, treaties).net))
    return _over_regions(gross, figures), _over_regions(net, figures)


def _over_regions(losses: Sequence[Loss], figures: CatastropheFigures) -> dict[str, Amount]:
    """Each scenario's charge, from losses that no further treaty reduces."""
    scenarios: dict[str, Amount] = {loss.scenario: 0.0 for loss in losses}
    parts = [NetLoss(loss, loss.gross) for loss in losses]
    return net_of_treaties(ScenarioCharges(scenarios, scenarios, parts), [], figures)
