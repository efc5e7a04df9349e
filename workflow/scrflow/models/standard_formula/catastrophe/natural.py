"""Natural catastrophe and non-proportional property reinsurance: Articles 90b and 120-127."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from scrflow.core.errors import ScrflowError
from scrflow.models.standard_formula.catastrophe.exposures import (
    OTHER_REGIONS,
    PERILS,
    PREMIUM_REGIONS,
    Exposure,
)
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures
from scrflow.models.standard_formula.catastrophe.reinsurance import Event, Loss, single_event
from scrflow.models.standard_formula.catastrophe.tables import Zones, zones_of
from scrflow.models.standard_formula.trace import Amount, Untraced, has_paths, plain, share, total

ARTICLES = {peril: f"Art. {number}" for number, peril in enumerate(PERILS, start=121)}
# A region has a term for each pair of zones. Past this many zones, the pairs are not spelt out.
MAX_PAIRED_ZONES = 12
# One zone, several as a group, or none for the whole region.
Group = tuple[int, ...]


def natural_losses(
    exposures: Sequence[Exposure], figures: CatastropheFigures, trace: Untraced
) -> Iterator[Loss]:
    """An exposure in a region without a factor for its peril adds nothing (Annex XIII)."""
    by_place: dict[tuple[str, str], list[Exposure]] = defaultdict(list)
    for exposure in exposures:
        by_place[exposure.peril, exposure.region].append(exposure)
    for peril, of_peril in figures.perils.items():
        for region in sorted(of_peril.factors):
            if (peril, region) in by_place:
                yield _region_loss(by_place[peril, region], figures, trace)
        premiums = {
            region: total(exposure.premium for exposure in by_place[peril, region])
            for region in PREMIUM_REGIONS
            if (peril, region) in by_place
        }
        if premiums and of_peril.premium_factor is not None:
            place = f"{peril}, {OTHER_REGIONS}"
            volume = _diversified_premium(place, premiums, figures, trace)
            loss = trace(f"{place}: gross", of_peril.premium_factor * volume, ARTICLES[peril])
            yield single_event(peril, OTHER_REGIONS, loss)


def np_property_loss(
    premiums: Mapping[str, Amount], figures: CatastropheFigures, trace: Untraced
) -> Loss:
    """Art. 127."""
    scenario = "np_property_catastrophe"
    loss = figures.np_property_factor * _diversified_premium(scenario, premiums, figures, trace)
    return single_event(scenario, "", trace(f"{scenario}: loss", loss, "Art. 127"))


def _diversified_premium(
    place: str, premiums: Mapping[str, Amount], figures: CatastropheFigures, trace: Untraced
) -> Amount:
    amounts = [trace(f"{place}: premium, region {name}", p) for name, p in premiums.items()]
    premium = trace(f"{place}: premium", total(amounts), "Annex III")
    concentration = share(total(amount**2 for amount in amounts), premium**2)
    concentration = trace(f"{place}: DIV", np.where(premium > 0, concentration, 1.0), "Annex III")
    return (figures.diversifiable_share * concentration + 1 - figures.diversifiable_share) * premium


def _region_loss(
    exposures: Sequence[Exposure], figures: CatastropheFigures, trace: Untraced
) -> Loss:
    peril, region = exposures[0].peril, exposures[0].region
    place, article = f"{peril}, {region}", ARTICLES[peril]
    zones = zones_of(peril, region, figures)
    groups: dict[Group, list[Exposure]] = defaultdict(list)
    for exposure in exposures:
        if unknown := [zone for zone in exposure.zones if not 1 <= zone <= len(zones.weights)]:
            raise ScrflowError(
                f"{region} has no {peril} zone {unknown[0]}: its zones are 1 to "
                f"{len(zones.weights)}. Correct the zone, or leave it out."
            )
        groups[exposure.zones].append(exposure)
    factor = trace(f"{place}: Q", figures.perils[peril].factors[region], article)
    weighted = {
        group: _weighted_sum(place, groups[group], factor, zones, figures, trace)
        for group in sorted(groups)
    }
    loss = trace(f"{place}: loss", np.sqrt(_variance(place, weighted, zones, trace)), article)
    shares = figures.perils[peril].sequences
    gross = trace(f"{place}: gross", max(map(sum, shares.values())) * loss, article)
    sequences = {name: [Event(part * loss) for part in parts] for name, parts in shares.items()}
    return Loss(peril, region, gross, sequences)


def _label(group: Group) -> str:
    if len(group) == 1:
        return f"zone {group[0]}"
    return f"zones {' '.join(map(str, group))}" if group else "all zones"


def _weighted_sum(
    place: str,
    exposures: Sequence[Exposure],
    factor: Amount,
    zones: Zones,
    figures: CatastropheFigures,
    trace: Untraced,
) -> Amount:
    """WSI of a zone, or of a group of zones, which takes the highest of their weights."""
    peril, group = exposures[0].peril, exposures[0].zones
    place = f"{place}, {_label(group)}"
    weights = figures.perils[peril].weights
    sums = {name: total(getattr(each, name) for each in exposures) for name in weights}
    insured = total(
        weights[name] * trace(f"{place}: {name}", amount)
        for name, amount in sums.items()
        if weights[name] and np.any(amount)
    )
    weight = max([zones.weights[zone - 1] for zone in group] or zones.weights)
    source = "Annex X" if len(group) == 1 else "Art. 90b, Annex X"
    weighted = factor * trace(f"{place}: weight", weight, source) * insured
    if any(each.limit is not None for each in exposures):
        # A policy without a limit can pay its whole sum insured.
        payable = total(
            each.fire + each.onshore + each.motor if each.limit is None else each.limit
            for each in exposures
        )
        weighted = np.minimum(weighted, trace(f"{place}: limit", payable))
    return trace(f"{place}: WSI", weighted, ARTICLES[peril])


def _variance(
    place: str, weighted: Mapping[Group, Amount], zones: Zones, trace: Untraced
) -> Amount:
    """Σ Corr_ij · WSI_i · WSI_j. The law gives a group no correlations, and we take 1."""
    groups, amounts = list(weighted), list(weighted.values())
    single = [index for index, group in enumerate(groups) if len(group) == 1]
    rows = [groups[index][0] - 1 for index in single]
    matrix = np.ones((len(groups), len(groups)))
    matrix[np.ix_(single, single)] = zones.correlation[np.ix_(rows, rows)]
    if len(groups) <= MAX_PAIRED_ZONES:
        pairs = [(i, j) for i, j in combinations(range(len(groups)), 2) if matrix[i, j]]
        return total(amount**2 for amount in amounts) + total(
            float(matrix[i, j] + matrix[j, i]) * amounts[i] * amounts[j] for i, j in pairs
        )
    stacked = np.array(np.broadcast_arrays(*map(plain, amounts)))
    correlated = np.tensordot(matrix, stacked, axes=1)
    if has_paths(amounts):
        return (stacked * correlated).sum(axis=0)
    source = "Annexes XXII-XXVI, summed over all zones"
    return total(
        amount * trace(f"{place}, {_label(group)}: correlated WSI", float(others), source)
        for group, amount, others in zip(groups, amounts, correlated, strict=True)
    )
