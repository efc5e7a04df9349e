"""Health catastrophes: Articles 160-163."""

from collections.abc import Iterator, Mapping

from scrflow.models.standard_formula.catastrophe.exposures import Catastrophe, Pandemic
from scrflow.models.standard_formula.catastrophe.figures import HealthFigures
from scrflow.models.standard_formula.catastrophe.reinsurance import Loss, single_event
from scrflow.models.standard_formula.trace import Amount, Untraced, total


def _expected(
    place: str, amounts: Mapping[str, Amount], shares: Mapping[str, float], trace: Untraced
) -> Amount:
    return total(shares[name] * trace(f"{place}: {name}", each) for name, each in amounts.items())


def health_losses(given: Catastrophe, figures: HealthFigures, trace: Untraced) -> Iterator[Loss]:
    """A country that Annex XVI does not list has no mass accident."""
    for country, benefits in sorted((given.mass_accident or {}).items()):
        if country in figures.affected:
            place = f"mass_accident, {country}"
            loss = figures.affected[country] * _expected(place, benefits, figures.injuries, trace)
            loss = trace(f"{place}: gross", loss, "Art. 161, Annex XVI")
            yield single_event("mass_accident", country, loss)
    for country, building in sorted((given.accident_concentration or {}).items()):
        place = f"accident_concentration, {country}"
        mean = _expected(place, building.benefits, figures.injuries, trace)
        loss = trace(f"{place}: people", building.people) * mean
        loss = trace(f"{place}: gross", loss, "Art. 162, Annex XVI")
        yield single_event("accident_concentration", country, loss)
    if given.pandemic:
        yield single_event("pandemic", "", _pandemic_loss(given.pandemic, figures, trace))


def _pandemic_loss(given: Pandemic, figures: HealthFigures, trace: Untraced) -> Amount:
    benefits = trace("pandemic: income protection", given.income_protection)
    medical = total(
        trace(f"pandemic, {country}: people", cover.people)
        * _expected(f"pandemic, {country}", cover.costs, figures.pandemic_care, trace)
        for country, cover in sorted(given.medical.items())
    )
    loss = figures.pandemic_disabled * benefits + figures.pandemic_infected * medical
    return trace("pandemic: loss", loss, "Art. 163, Annex XVI")
