"""What a user must know of the catastrophe inputs that a calibration ignores or simplifies."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from scrflow.core.notices import Notice, note, warning
from scrflow.core.phrases import phrase
from scrflow.models.standard_formula.assessment import Assessment
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.catastrophe.exposures import (
    PREMIUM_REGIONS,
    Catastrophe,
    Exposure,
)
from scrflow.models.standard_formula.catastrophe.figures import CatastropheFigures
from scrflow.models.standard_formula.catastrophe.reinsurance import covers
from scrflow.models.standard_formula.catastrophe.tables import zones_of
from scrflow.models.standard_formula.company import REINSURANCE_KINDS, Company
from scrflow.models.standard_formula.default import takers_of
from scrflow.studies.common.perils import PERIL_NAMES, peril_in
from scrflow.studies.standard_formula.labels import charge_phrases
from scrflow.studies.standard_formula.locations import zone_counts

# The entity and the calibration's name.
About = dict[str, str]


def catastrophe_notices(
    entity: str, company: Company, assessment: Assessment, calibration: Calibration
) -> Iterator[Notice]:
    given, figures = company.catastrophe, calibration.figures.catastrophe
    about = {"entity": entity, "calibration": calibration.name}
    if given is None:
        return
    if figures is None:
        yield warning(
            "no_catastrophe_figures",
            "{entity} under {calibration}: the catastrophe scenarios are not computed, since the "
            "calibration has no figures for them. Choose `2020` or `2027`, or give the charges.",
            **about,
        )
        return
    exposures = [each for each in given.natural or () if each.peril in assessment.gross]
    yield from _uncharged_notices(exposures, figures, about)
    yield from _absent_peril_notices(exposures, figures, assessment, about)
    yield from _zone_notices(exposures, figures, about)
    yield from _man_made_notices(given, assessment, calibration, about)
    yield from _treaty_notices(given, assessment, about)
    if not {"default", "default_type_1"} & assessment.given:
        yield from _mitigation_notices(company, assessment, entity)
        yield from _single_risk_notices(given, company, assessment, entity)
    if unlisted := sorted(set(given.mass_accident or ()) - set(figures.health.affected)):
        yield warning(
            "no_mass_accident",
            "{entity}: Annex XVI has no mass accident for {countries}, so none is charged.",
            entity=entity,
            countries=unlisted,
        )


def _place(exposure: Exposure) -> str:
    return peril_in(exposure.peril, exposure.region)


def _uncharged_notices(
    exposures: Sequence[Exposure], figures: CatastropheFigures, about: About
) -> Iterator[Notice]:
    uncharged, uncounted = set(), set()
    for each in exposures:
        peril = figures.perils[each.peril]
        if each.region in peril.factors:
            unused = [n for n, weight in peril.weights.items() if getattr(each, n) and not weight]
            uncounted |= {
                phrase("`{key}` for {peril}", key=name, peril=PERIL_NAMES[each.peril])
                for name in unused
            }
        elif each.region not in PREMIUM_REGIONS or peril.premium_factor is None:
            uncharged.add(_place(each))
    if limited := [e for e in exposures if e.region in PREMIUM_REGIONS and e.limit is not None]:
        yield warning(
            "limit_not_counted",
            "{entity}: a charge on premiums has no cap, so `limit` does not lower {places:40}.",
            entity=about["entity"],
            places=[_place(each) for each in limited],
        )
    if uncharged:
        yield warning(
            "peril_not_charged",
            "{entity} under {calibration}: the formula has no charge for {places:40}, so that "
            "exposure adds nothing to the SCR.",
            places=sorted(uncharged),
            **about,
        )
    if uncounted:
        yield note(
            "sums_not_counted",
            "{entity}: the formula does not count the sums insured under {sums}.",
            entity=about["entity"],
            sums=sorted(uncounted),
        )


def _absent_peril_notices(
    exposures: Sequence[Exposure], figures: CatastropheFigures, assessment: Assessment, about: About
) -> Iterator[Notice]:
    """A peril that was forgotten would look the same as one that is not covered."""
    listed = {(each.peril, each.region) for each in exposures}
    absent = [
        _place(Exposure(name, region))
        for region in sorted({each.region for each in exposures})
        for name, peril in figures.perils.items()
        if region in peril.factors or (region in PREMIUM_REGIONS and peril.premium_factor)
        if (name, region) not in listed and name not in assessment.given
    ]
    if absent:
        yield note(
            "peril_without_rows",
            "{entity} under {calibration}: `data.exposures` has no row for {places:40}, which the "
            "formula charges. It is assumed that no policy covers these.",
            places=absent,
            **about,
        )


def _zone_notices(
    exposures: Sequence[Exposure], figures: CatastropheFigures, about: About
) -> Iterator[Notice]:
    zoned = [each for each in exposures if each.region in figures.perils[each.peril].factors]
    if grouped := sorted({_place(each) for each in zoned if len(each.zones) != 1}):
        yield warning(
            "zones_grouped",
            "{entity}: sums insured without a single zone take the highest weight of their zones "
            "for {places:40}. This simplification (Art. 90b) can be many times the charge by zone, "
            "and needs the proportionality test of Art. 88.",
            entity=about["entity"],
            places=grouped,
        )
    by_region = {(each.peril, each.region): each for each in zoned if each.zones}
    for (peril, region), exposure in by_region.items():
        zones = zones_of(peril, region, figures)
        if not zones.matrix_known:
            yield warning(
                "zone_matrix_unknown",
                "{entity} under {calibration}: the zones' correlations for {place} are not known, "
                "and are taken as 1.",
                place=_place(exposure),
                **about,
            )
        if len(zones.weights) != zone_counts().get((peril, region), len(zones.weights)):
            yield warning(
                "zones_renumbered",
                "{entity}: {region} has {count} zones under {calibration}, and others later, so "
                "one number is not the same place under every calibration.",
                region=region,
                count=len(zones.weights),
                **about,
            )


def _man_made_notices(
    given: Catastrophe, assessment: Assessment, calibration: Calibration, about: About
) -> Iterator[Notice]:
    source = calibration.sources["catastrophe.motor.loss_per_root"]
    if given.motor and assessment.gross.get("man_made_motor") and source.verified == "memory":
        yield warning(
            "motor_amounts_unverified",
            "{entity} under {calibration}: the motor catastrophe scenario has the euro amounts of "
            "2020, unverified. Its threshold rose by 35%, and these amounts may have risen too.",
            **about,
        )
    if given.vessels and given.euro is None:
        yield note(
            "small_vessels_counted",
            "{entity}: without `euro_rate`, vessels below the threshold of Art. 130 count too.",
            entity=about["entity"],
        )
    if given.homes:
        yield note(
            "fire_simplified",
            "{entity}: the fire scenario uses the simplification of Art. 90c.",
            entity=about["entity"],
        )


def _treaty_notices(given: Catastrophe, assessment: Assessment, about: About) -> Iterator[Notice]:
    recovered: dict[int, dict[str, float]] = defaultdict(dict)
    for part in assessment.losses:
        for (index, _), amount in part.recoveries.items():
            if amount:
                recovered[index][part.loss.place] = float(amount)
    for index, treaty in enumerate(given.treaties):
        if not any(covers(treaty, part.loss) for part in assessment.losses):
            yield warning(
                "treaty_unused",
                "{entity} under {calibration}: treaty {number} of `reinsurance` covers no scenario "
                "that is computed. A charge that is given counts as net.",
                number=index + 1,
                **about,
            )
        for layer in treaty.layers:
            if layer.limit is not None and len(recovered[index]) > 1:
                yield warning(
                    "layer_shared",
                    "{entity} under {calibration}: the layer of treaty {number} is applied in full "
                    "to each of {places:20}. It pays {recovered:,.0f} in all, and its capacity is "
                    "{capacity:,.0f}. If they share one limit, that can overstate the cover: split "
                    "the treaty, or give the net charge.",
                    number=index + 1,
                    places=[f"'{place}'" for place in recovered[index]],
                    recovered=sum(recovered[index].values()),
                    capacity=float(layer.share * (1 + layer.reinstatements) * layer.limit),
                    **about,
                )


def _single_risk_notices(
    given: Catastrophe, company: Company, assessment: Assessment, entity: str
) -> Iterator[Notice]:
    """A cover of one risk names no reinsurer, so only a stated effect can hold it."""
    risks = {
        "man_made_marine": [*(given.vessels or ()), *(given.platforms or ())],
        "man_made_aviation": given.aircraft or (),
        "man_made_fire": given.fire or (),
        "man_made_credit": given.credit.exposures if given.credit else (),
    }
    covered = [
        scenario
        for scenario, own in risks.items()
        if scenario in assessment.gross and scenario not in assessment.given
        if any(risk.net is not None and risk.net < risk.gross for risk in own)
    ]
    if covered and not any(each.risk_mitigation for each in company.counterparties or ()):
        yield warning(
            "single_risk_mitigation_missing",
            "{entity}: single risks of {scenarios} count net, but default risk lacks the effect of "
            "their covers. Give it as a reinsurer's `risk_mitigation` in `data.counterparties`.",
            entity=entity,
            scenarios=charge_phrases(covered),
        )


def _mitigation_notices(company: Company, assessment: Assessment, entity: str) -> Iterator[Notice]:
    counterparties = company.counterparties or ()
    if not any(assessment.mitigation.values()):
        return
    if not any(each.kind in REINSURANCE_KINDS for each in counterparties):
        yield warning(
            "reinsurers_missing",
            "{entity}: the catastrophe treaties lower the SCR, but no default risk is computed on "
            "their reinsurers. Add them to `data.counterparties`.",
            entity=entity,
        )
    elif assessment.mitigation.get("") and (takers := takers_of("", counterparties)):
        yield note(
            "mitigation_shared",
            "{entity}: the risk-mitigating effect of the treaties without a `reinsurer` is shared "
            "among {names} by their recoverables.",
            entity=entity,
            names=dict.fromkeys(counterparties[index].name for index in takers),
        )
    elif assessment.mitigation.get(""):
        yield warning(
            "mitigation_taken_as_stated",
            "{entity}: every reinsurer states a `risk_mitigation`, which is taken to include the "
            "treaties without a `reinsurer`. Name their reinsurers to have their effect added.",
            entity=entity,
        )
