"""The report of an underwriting_risk study: the order of its sections."""

from dataclasses import replace
from functools import partial

from scrflow.report.document import Document
from scrflow.report.entities import entity_section
from scrflow.report.language import say
from scrflow.studies.common.reporting import Evidence, report_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.underwriting_risk import sections
from scrflow.studies.underwriting_risk.paper import board_paper
from scrflow.studies.underwriting_risk.scaled_tables import scaled_entities
from scrflow.studies.underwriting_risk.settings import METHODS, UnderwritingReportSettings


def compose(results: StudyResults, settings: UnderwritingReportSettings) -> Document:
    entities, money = scaled_entities(results.tables, settings.unit)
    context = sections.Context(money, settings.methods[0])
    section = partial(entity_section, entities=entities, context=context)
    capital = [
        section(say("Capital"), blocks=sections.capital_blocks),
        section(say("Lines and risks"), blocks=sections.allocation_blocks),
    ]
    if results.tables["capital"]["scenario"].nunique() > 1:
        capital.append(section(say("What if"), blocks=sections.what_if_blocks))
    evidence = Evidence(
        [*capital, section(say("Validation"), blocks=sections.backtest_blocks)],
        [
            section(say("Reserves"), blocks=sections.reserve_blocks),
            section(say("Development"), blocks=sections.development_blocks),
            section(say("Premium and dependence"), blocks=sections.premium_blocks),
        ],
    )
    # Premium risk is calibrated whatever the methods.
    unused = set(METHODS) - {"calibrated", *settings.methods}
    results = replace(results, notices=[n for n in results.notices if n.method not in unused])
    return report_document(board_paper(results, settings), evidence, results)
