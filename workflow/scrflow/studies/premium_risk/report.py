"""The report of a premium_risk study: the order of its sections."""

from functools import partial

from scrflow.core.notices import note
from scrflow.report.document import Document
from scrflow.report.entities import entity_section
from scrflow.report.language import say
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.premium_risk.paper import board_paper
from scrflow.studies.premium_risk.scaled_tables import MOST_WITH_VINE_FIGURES, by_entity
from scrflow.studies.premium_risk.sections.capital import capital_blocks, reading_blocks
from scrflow.studies.premium_risk.sections.dependence import dependence_blocks
from scrflow.studies.premium_risk.sections.models import data_blocks, model_blocks
from scrflow.studies.premium_risk.sections.validation import validation_blocks
from scrflow.studies.premium_risk.settings import PremiumRiskReportSettings

NO_VINE_FIGURES = note(
    "vines_not_drawn",
    "With more than {limit} entities the vines are tabulated but not drawn. "
    "For their figures, run a study with fewer `entities`.",
    limit=MOST_WITH_VINE_FIGURES,
)


def compose(results: StudyResults, settings: PremiumRiskReportSettings) -> Document:
    entities, money = by_entity(results.tables, settings.unit)
    if len(entities) > MOST_WITH_VINE_FIGURES:
        results += StudyResults({}, [NO_VINE_FIGURES])
    capital = partial(capital_blocks, shock=settings.shock, notices=results.notices)
    reading = reading_blocks(list(results.tables["forecasts"]["method"].unique()))
    evidence = Evidence(
        [
            entity_section(say("Capital"), entities, capital, money, reading),
            entity_section(say("Validation"), entities, validation_blocks, None),
        ],
        [
            entity_section(say("Data"), entities, data_blocks, settings.expense_share),
            entity_section(say("Models"), entities, model_blocks, settings.refit),
            entity_section(say("Dependence"), entities, dependence_blocks, None),
        ],
    )
    return report_document(board_paper(results, settings), evidence, results)
