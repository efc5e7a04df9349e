"""The document of a study's report, whatever its kind: the board paper, then the evidence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from scrflow.core.notices import Notice, warning
from scrflow.core.tables import Tables
from scrflow.report.document import (
    Block,
    Concern,
    Document,
    Items,
    Pictures,
    Section,
    Sheet,
    Text,
)
from scrflow.report.entities import entity_section, split_entities
from scrflow.report.language import current_language, notice_text, say, speaking
from scrflow.report.money import Money
from scrflow.studies.common.concerns import ranked, ranked_concerns
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.marked_findings import with_marked_findings
from scrflow.studies.common.move_blocks import move_sentence, move_table, paper_money
from scrflow.studies.common.paper import Paper
from scrflow.studies.common.paper_figures import headline, key_figures, summary_figures
from scrflow.studies.common.paper_market import market_answer, market_table
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import ReportSettings

# With fewer draws, a replicate has hardly any beyond the VaR.
FEW_DRAWS = 8192


@dataclass(frozen=True)
class Evidence:
    """The warnings stand in full between the two lists of sections."""

    capital_and_validation: Sequence[Section]
    data_and_models: Sequence[Section]
    sheets: Sequence[Sheet] = ()


def compose_document(kind: str, results: StudyResults, settings: ReportSettings) -> Document:
    notices = with_marked_findings(results.notices)
    is_simulated = results.tables["capital"]["mc_error"].notna().any()
    if is_simulated and settings.draws < FEW_DRAWS:
        notices.append(
            warning(
                "few_draws",
                "With under {draws:,} draws, a Monte Carlo error can be twice what its ± says.",
                draws=FEW_DRAWS,
            )
        )
    with speaking(settings.language):
        return kind_module(kind, "report").compose(replace(results, notices=notices), settings)


def report_document(paper: Paper, evidence: Evidence, results: StudyResults) -> Document:
    shares = {
        (position.entity, line): share
        for position in paper.positions
        for line, share in position.line_shares.items()
    }
    notices = ranked(list(dict.fromkeys(results.notices)), paper.method, shares)
    concerns = ranked_concerns(notices, paper.method, shares)
    is_alone = len(paper.positions) == 1
    return Document(
        subtitle=paper.subtitle,
        headline=[headline(paper, position) for position in paper.positions],
        key_figures=list(key_figures(paper)) if is_alone else [],
        opening=[*_opening(paper), *_move_blocks(paper, results.tables)],
        sections=[
            *evidence.capital_and_validation,
            *_move_section(paper, results.tables),
            *_warning_section(concerns),
            *evidence.data_and_models,
            *_note_section(notices),
        ],
        notices=notices,
        sheets=list(evidence.sheets),
        answer=paper.answer if is_alone else market_answer(paper),
        scope=paper.scope,
        certainty=" ".join([paper.certainty, *_simulation_error(paper)]),
        concerns=concerns,
        figures=[figure for each in paper.positions for figure in summary_figures(paper, each)],
        language=current_language(),
    )


def _opening(paper: Paper) -> list[Block]:
    sentences = list(paper.remarks)
    if len(paper.positions) == 1:
        blocks: list[Block] = [Pictures("", "capital-sources")]
        sentences += paper.findings
    else:
        blocks = [market_table(paper), Pictures("", "insurers")]
    return [*blocks, Text(" ".join(sentences))] if sentences else blocks


def _move_blocks(paper: Paper, tables: Tables) -> Iterator[Block]:
    if "move" not in tables:
        return
    yield Pictures("", "move")
    if (move := tables["move"])["entity"].nunique() == 1:
        yield Text(move_sentence(move, paper_money(move, paper.unit)))


def _move_section(paper: Paper, tables: Tables) -> Iterator[Section]:
    if "move" in tables:
        yield entity_section(
            say("The move since the earlier result"),
            split_entities({"move": tables["move"]}, "move"),
            lambda _, of_entity, money: [move_table(of_entity["move"], money)],
            Money.fitting(tables["move"]["value"].abs().median(), paper.unit),
        )


def _simulation_error(paper: Paper) -> Iterator[str]:
    simulated = [each for each in paper.positions if each.mc_error is not None]
    if not simulated:
        return
    if not any(each.model_range for each in simulated):
        if any(each.range for each in simulated):
            yield say("The range shows the error of the simulation alone; the true one is wider.")
        else:
            yield say("The model gives no range for its own uncertainty.")
    if len(paper.positions) == 1:
        rounding = simulated[0].rounding(paper.unit)
        error = rounding.money.after(rounding.error(simulated[0].mc_error or 0.0))
        yield say("The simulation's standard error is {error}.", error=error)
    else:
        shares = [abs((each.mc_error or 0.0) / each.capital) for each in simulated if each.capital]
        largest = max(shares, default=0.0)
        yield say("The simulation's standard error is at most {share:.2%}.", share=largest)


def _warning_section(concerns: Sequence[Concern]) -> Iterator[Section]:
    if concerns:
        intro = Text(say("All warnings in full. Those that matter most to the capital come first."))
        texts = [text for concern in concerns for text in concern.details]
        yield Section(say("Warnings"), [intro, Items(texts)])


def _note_section(notices: Sequence[Notice]) -> Iterator[Section]:
    # Several entities may have the same to say.
    texts = dict.fromkeys(notice_text(each) for each in notices if each.severity == "note")
    if texts:
        yield Section(say("Notes on the inputs"), [Items(list(texts))])
