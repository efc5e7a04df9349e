"""From a scenario's gross loss to its net one: Articles 126 and 209-214."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from scrflow.models.standard_formula.catastrophe.exposures import PERILS, Layer, Treaty
from scrflow.models.standard_formula.trace import UNTRACED, Amount, Untraced, share, total


@dataclass(frozen=True)
class Event:
    """`count` equal claims, each of which meets a layer by itself."""

    amount: Amount
    count: Amount = 1.0


@dataclass(frozen=True)
class Loss:
    """A scenario's gross loss in one part: a region, a group of business or a kind of object.

    `sequences` are the ways in which it can happen, and the worst after reinsurance counts. An
    `attritional` loss is one of many small claims, which reach no layer.
    """

    scenario: str
    part: str
    gross: Amount
    sequences: Mapping[str, Sequence[Event]]
    attritional: bool = False

    @property
    def place(self) -> str:
        return f"{self.scenario}, {self.part}" if self.part else self.scenario


@dataclass(frozen=True)
class NetLoss:
    """`recoveries` are those of the worst sequence, by the index of treaty and layer."""

    loss: Loss
    net: Amount
    by_sequence: Mapping[str, Amount] = field(default_factory=dict)
    recoveries: Mapping[tuple[int, int], Amount] = field(default_factory=dict)


def single_event(scenario: str, part: str, gross: Amount) -> Loss:
    return Loss(scenario, part, gross, {"": [Event(gross)]})


def covers(treaty: Treaty, loss: Loss) -> bool:
    in_region = treaty.regions is None or loss.scenario not in PERILS or loss.part in treaty.regions
    return loss.scenario in treaty.scenarios and in_region


def layer_recovery(layer: Layer, events: Sequence[Event]) -> Amount:
    """For the whole layer, of which only `layer.share` is placed."""
    excesses = [np.maximum(event.amount - layer.retention, 0.0) for event in events]
    if layer.limit is None:
        return total(e.count * excess for e, excess in zip(events, excesses, strict=True))
    claimed = total(
        event.count * np.minimum(excess, layer.limit)
        for event, excess in zip(events, excesses, strict=True)
    )
    return np.minimum(claimed, (1 + layer.reinstatements) * layer.limit)


def reinstatement_cost(layer: Layer, recovery: Amount) -> Amount:
    """Pro rata to the cover that is used and can be reinstated."""
    if layer.limit is None or not layer.reinstatements:
        return 0.0
    reinstated = np.minimum(recovery, layer.reinstatements * layer.limit)
    return layer.reinstatement_premium * share(reinstated, layer.limit)


def net_loss(loss: Loss, treaties: Sequence[Treaty], trace: Untraced = UNTRACED) -> NetLoss:
    """Quota shares first, then the layers side by side. Each loss has the layers to itself."""
    covering = {index: each for index, each in enumerate(treaties) if covers(each, loss)}
    retained: Amount = 1.0
    if any(np.any(treaty.ceded_share) for treaty in covering.values()):
        ceded = total(treaty.ceded_share for treaty in covering.values())
        retained = np.maximum(1 - trace(f"{loss.place}: ceded share", ceded), 0.0)
    layers = {
        (index, position): layer
        for index, treaty in covering.items()
        for position, layer in enumerate(treaty.layers)
        if not loss.attritional
    }
    nets: dict[str, Amount] = {}
    recoveries: dict[tuple[int, int], dict[str, Amount]] = {key: {} for key in layers}
    for name, events in loss.sequences.items():
        place = f"{loss.place}, scenario {name}" if len(loss.sequences) > 1 else loss.place
        kept = [Event(retained * event.amount, event.count) for event in events]
        net = total(event.count * event.amount for event in kept)
        for (index, position), layer in layers.items():
            item = f"{place}: recovery, treaty {index + 1}, layer {position + 1}"
            recovery = trace(item, layer_recovery(layer, kept), "Art. 126")
            net = net - layer.share * recovery + reinstatement_cost(layer, recovery)
            recoveries[index, position][name] = layer.share * recovery
        nets[name] = np.maximum(net, 0.0) if layers else net
        if len(loss.sequences) > 1:
            nets[name] = trace(f"{place}: net", nets[name], "Art. 126")
    worst = trace(f"{loss.place}: net", reduce(np.maximum, nets.values()), "Art. 83, 126")
    in_worst = {
        key: reduce(np.maximum, (np.where(worst <= nets[name], paid[name], 0.0) for name in nets))
        for key, paid in recoveries.items()
    }
    return NetLoss(loss, worst, nets, in_worst)
