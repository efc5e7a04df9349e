"""What `scrflow check` verifies and says of a premium_risk study."""

from scrflow.core.notices import Notice, each_entity_apart
from scrflow.core.periods import FREQUENCY_NAMES
from scrflow.models.standard_formula.lines import assign_segments, choose_calibration
from scrflow.report.formats import amount
from scrflow.studies.common.reading import read_panel
from scrflow.studies.premium_risk.formula import standard_sigmas
from scrflow.studies.premium_risk.loss_ratios import compute_loss_ratios
from scrflow.studies.premium_risk.settings import PremiumRiskStudy


def check(study: PremiumRiskStudy) -> tuple[list[str], list[Notice]]:
    panel, capital = read_panel(study), study.for_capital()
    ratios = compute_loss_ratios(panel.table, **study.for_loss_ratios())
    notices = panel.notices + ratios.notices
    exposures = {exposure.entity: exposure for exposure in ratios.exposures}

    def described(entity: str) -> list[str]:
        exposure = exposures[entity]
        segments, unknown = assign_segments(exposure.lines, capital["segments"])
        calibration, said = choose_calibration(capital["calibration"], exposure.last_period)
        standard_sigmas(list(segments.values()), calibration, study.non_proportional_factor)
        notices.extend([*unknown, said])
        return [f"{entity}, {FREQUENCY_NAMES[exposure.last_period.per_year]}:"] + [
            f"  {each.line} ({segments[each.line]}): {each.start} to {each.end}, mean loss ratio "
            f"{sum(each.ratios) / len(each.ratios):.1%}, volume "
            f"{amount(exposure.volumes[each.line])}"
            for each in ratios.series
            if each.entity == entity
        ]

    usable = each_entity_apart(exposures, described, notices)
    return [line for lines in usable.values() for line in lines], notices
