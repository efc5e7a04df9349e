"""The standard formula's premium and reserve risk on a book's volumes: Art. 115-117."""

from collections.abc import Iterator, Mapping

from scrflow.core.notices import Notice, note
from scrflow.models.standard_formula.assessment import basic_scr
from scrflow.models.standard_formula.calibration import Calibration
from scrflow.models.standard_formula.company import (
    AdverseDevelopmentCover,
    Company,
    PremiumParts,
    Volume,
)
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.models.standard_formula.premium_reserve import premium_reserve_charges, segment_risks
from scrflow.studies.underwriting_risk.model import Book, PremiumPart
from scrflow.studies.underwriting_risk.reinsurance import Programme
from scrflow.studies.underwriting_risk.settings import TOTAL, FormulaSettings
from scrflow.studies.underwriting_risk.tables import RiskCapitalRow

METHOD = "standard_formula"


def formula_rows(
    book: Book, cases: Mapping[str, Programme], settings: FormulaSettings, notices: list[Notice]
) -> Iterator[RiskCapitalRow]:
    """Each risk alone, as if the other had no volume, and both together."""
    known = {part.line: part.segment for part in book.parts if part.segment}
    lines = list(dict.fromkeys(part.line for part in book.parts))
    segments, unknown = assign_segments(lines, known, book.entity)
    calibration, choice = choose_calibration(settings.calibration, book.last_period)
    notices += [*unknown, choice]
    for name, case in cases.items():
        covers = _recognised_cover(case, segments, calibration)
        if case.cover and case.covered_reserve and not covers:
            notices.append(
                note(
                    "cover_not_recognised",
                    "The standard formula gives no credit for the adverse development cover of "
                    "'{scenario}'. It does from 2027, for a cover of one whole segment that "
                    "attaches between the reserve and that times 1 + σ.",
                    method=METHOD,
                    scenario=name,
                )
            )
        for risk in case.risk_volumes():
            volumes = list(_volumes(case, risk, segments))
            company = Company(volumes, settings.non_proportional_factor, covers)
            risks = segment_risks(company, calibration)
            sizes = {segment: each.volume for segment, each in risks.items()}
            deviations = {segment: each.deviation for segment, each in risks.items()}
            charges = premium_reserve_charges(deviations, sizes, calibration)
            scr, volume = float(basic_scr(charges, calibration.figures)), float(sum(sizes.values()))
            yield RiskCapitalRow.of(
                book.entity, name, METHOD, "formula", "scr", scr, volume, risk=risk
            )


def _volumes(case: Programme, risk: str, segments: Mapping[str, str]) -> Iterator[Volume]:
    """A quota share counts as in force last year too, or Art. 116(3) would hide it for a year."""
    for part, retained in zip(case.book.parts, case.retained.tolist(), strict=True):
        if risk not in (part.risk, TOTAL):
            continue
        if isinstance(part, PremiumPart):
            premium = PremiumParts(retained * part.volume, retained * part.last_year)
            yield Volume(segments[part.line], premium, 0.0)
        else:
            yield Volume(segments[part.line], PremiumParts(0.0), retained * part.volume)


def _recognised_cover(
    case: Programme, segments: Mapping[str, str], calibration: Calibration
) -> dict[str, AdverseDevelopmentCover]:
    """Art. 117(4)-(5)."""
    cover, reserve, figures = case.cover, case.covered_reserve, calibration.figures
    covered = [p.line for p, is_in in zip(case.book.parts, case.is_covered, strict=True) if is_in]
    if not (cover and reserve and figures.adverse_development_cover):
        return {}
    segment = segments[covered[0]]
    whole_segment = [part.line for part in case.book.reserves if segments[part.line] == segment]
    if covered != whole_segment or not 1 <= cover.attachment <= 1 + figures.reserve_sigma[segment]:
        return {}
    size = reserve * cover.limit if cover.limit else float("inf")
    terms = (cover.attachment * reserve, size, cover.share)
    return {segment: AdverseDevelopmentCover(*terms, nominal_reserve=reserve)}
