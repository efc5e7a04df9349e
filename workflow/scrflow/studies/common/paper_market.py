"""The board paper of several insurers: one sentence, and one table of them all."""

from statistics import median

from scrflow.report.document import Table
from scrflow.report.formats import MISSING, cover, shown_cover
from scrflow.report.language import say
from scrflow.report.money import Money
from scrflow.studies.common.paper import Paper, Position
from scrflow.studies.common.paper_figures import share, shown_range

# The median insurer's capital has at most four digits before the decimal point.
LONGEST = 10_000
# A cell's text, and the number that it is sorted by.
Cell = tuple[str, float | None]
EMPTY: Cell = (MISSING, None)


def has_solvency_ratios(paper: Paper) -> bool:
    return all(position.solvency_ratio is not None for position in paper.positions)


def weakest_first(paper: Paper) -> list[Position]:
    """By solvency ratio where all have one, and else by capital over volume."""
    if has_solvency_ratios(paper):
        return sorted(paper.positions, key=lambda position: position.solvency_ratio or 0.0)
    return sorted(paper.positions, key=lambda position: -(position.ratio or 0.0))


def market_answer(paper: Paper) -> str:
    count = len(paper.positions)
    if has_solvency_ratios(paper):
        ratios = [position.solvency_ratio or 0.0 for position in weakest_first(paper)]
        return say(
            "The solvency ratios of these {count} insurers run from {lowest:.0%} ({entity}) to "
            "{highest:.0%}, with a median of {median:.0%}. Below 100%: {short}.",
            count=count,
            lowest=shown_cover(ratios[0]),
            entity=weakest_first(paper)[0].entity,
            highest=shown_cover(ratios[-1]),
            median=shown_cover(median(ratios)),
            short=sum(ratio < 1 for ratio in ratios),
        )
    shares = {each.entity: each.ratio for each in paper.positions if each.ratio is not None}
    if not shares:
        return say("The table compares {count} insurers.", count=count)
    highest = max(shares, key=lambda entity: shares[entity])
    return say(
        "{ratio_name} runs from {lowest} to {highest} among these {count} insurers, with a median "
        "of {median}. It is highest at {entity}.",
        count=count,
        lowest=share(min(shares.values())),
        highest=share(shares[highest]),
        ratio_name=paper.ratio_name,
        median=share(median(shares.values())),
        entity=highest,
    )


def market_table(paper: Paper) -> Table:
    """All rows share a scale, and each has the digits that its own range supports."""
    positions = weakest_first(paper)
    money = Money.fitting(median(abs(each.capital) for each in positions), paper.unit, LONGEST)
    rows = [_cells(paper, position, money) for position in positions]
    headings = dict.fromkeys(heading for row in rows for heading in row)
    header = [each for each in headings if any(row.get(each, EMPTY) != EMPTY for row in rows)]
    return Table(
        f"{paper.capital_name}. {say('Amounts {unit}.', unit=money.in_unit)}",
        header,
        [[row.get(heading, EMPTY)[0] for heading in header] for row in rows],
        [False, *(True for _ in header[1:])],
        sort_keys=[[row.get(heading, EMPTY)[1] for heading in header] for row in rows],
    )


def _cells(paper: Paper, position: Position, money: Money) -> dict[str, Cell]:
    rounding = position.rounding(paper.unit).in_scale(money)

    def amount(value: float | None) -> Cell:
        return EMPTY if value is None else (rounding.number(value), value)

    capital = rounding.number(position.capital)
    if position.is_partial:
        capital = say("{amount} (partial)", amount=capital)
    span, ratio, solvency = shown_range(position, rounding), position.ratio, position.solvency_ratio
    return {
        say("Insurer"): (position.entity, None),
        say("Capital"): (capital, position.capital),
        say("Range"): (span, position.range[1]) if span and position.range else EMPTY,
        paper.ratio_name: EMPTY if ratio is None else (share(ratio), ratio),
        paper.expected_name: amount(position.expected_result),
        say("Standard formula"): amount(position.formula),
        say("Own funds"): amount(position.own_funds),
        say("Solvency ratio"): EMPTY if solvency is None else (cover(solvency), solvency),
        **{name: amount(value) for name, value in position.further_amounts.items()},
    }
