"""The entities, groups and lines that a study asks for, out of all that its files hold."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from scrflow.core.errors import ScrflowError, listing, suggestion
from scrflow.core.naming import fold
from scrflow.core.notices import Notice, note
from scrflow.core.phrases import phrase
from scrflow.data.panel.figures import Figures, History, Record
from scrflow.data.sources.extract import LOSS_RATIO

OTHERS, MARKET = ["others"], "market"
Groups = Mapping[str, list[str]]


def select_entities(
    figures: Figures, wanted: Sequence[str] | None, groups: Groups, notices: list[Notice]
) -> tuple[dict[str, dict[str, History]], dict[str, list[str]]]:
    """Each modelled entity's lines, under the name that results show, and each group's members."""
    roles = {key: entity.role for key, entity in figures.entities.items()}
    if wanted is not None:
        names = {fold(name): name for name in groups}
        singles = [_entity_key(name, figures) for name in wanted if fold(name) not in names]
        chosen_groups = [names[fold(name)] for name in wanted if fold(name) in names]
    elif groups:
        singles, chosen_groups = [], list(groups)
    else:
        singles, chosen_groups = _default_entities(figures), []
        totals = [key for key, role in roles.items() if role == "total"]
        if totals and MARKET not in roles.values():
            notices.append(
                note(
                    "total_entities",
                    "Left out as a total of other entities: {names}.",
                    names=totals,
                )
            )

    members = {
        name: _members(name, keys, figures) for name, keys in groups.items() if keys != OTHERS
    }
    taken = {*singles, *(key for keys in members.values() for key in keys)}
    rest = sorted(key for key, role in roles.items() if role == "member" and key not in taken)
    shared = Counter(entity.name for entity in figures.entities.values())
    selected, grouped = {}, {}
    for key in singles:
        name = figures.entities[key].name
        selected[name if shared[name] == 1 else f"{name} ({key})"] = figures.histories[key]
    for name in chosen_groups:
        keys = grouped[name] = members.get(name, rest)
        if not keys:
            raise ScrflowError(f"The group '{name}' has no members. Remove it from `data.groups`.")
        selected[name] = _summed([figures.histories[key] for key in keys])
        parts = [figures.entities[key].name for key in keys]
        notices.append(
            note(
                "group_sum",
                "The group '{entity}' is the sum of {names:12}.",
                entity=name,
                names=parts,
            )
        )
    return dict(sorted(selected.items())), grouped


def _default_entities(figures: Figures) -> list[str]:
    market = [key for key, entity in figures.entities.items() if entity.role == MARKET]
    return market or [key for key, entity in figures.entities.items() if entity.role == "member"]


def _entity_key(name: str, figures: Figures) -> str:
    if name in figures.entities:
        return name
    keys = [key for key, entity in figures.entities.items() if fold(entity.name) == fold(name)]
    if not keys and fold(name) == MARKET:
        keys = [key for key, entity in figures.entities.items() if entity.role == MARKET]
    if len(keys) > 1:
        raise ScrflowError(f"The entity '{name}' can be any of {listing(keys)}. Name one of these.")
    if not keys:
        hint = suggestion(name, [entity.name for entity in figures.entities.values()])
        raise ScrflowError(f"The study names the entity '{name}', which the data lacks. {hint}")
    return keys[0]


def _members(group: str, names: Sequence[str], figures: Figures) -> list[str]:
    keys = [_entity_key(name, figures) for name in names]
    for key in keys:
        is_total = figures.entities[key].role in (MARKET, "total") and len(keys) > 1
        if is_total or keys.count(key) > 1:
            raise ScrflowError(
                f"The group '{group}' would count '{figures.entities[key].name}' twice: it is "
                f"{'a total of others' if is_total else 'named twice'}. Remove it from the group."
            )
    return sorted(keys)


def _as_amounts(record: Record) -> Record:
    """Ratios do not add up; the losses that they stand for do."""
    values = dict(record.values)
    ratio = values.pop(LOSS_RATIO, None)
    if ratio is not None and "earned_premium" in values:
        values.setdefault("incurred_losses", ratio * values["earned_premium"])
    return Record(record.place, values, record.places, record.fault)


def _summed(members: list[dict[str, History]]) -> dict[str, History]:
    """Summed while still year-to-date, so that a merger within the year cancels out.

    A member adds nothing before its first period and after its last. A hole in between is a hole
    in the sum.
    """
    summed: dict[str, History] = {}
    for line in sorted({line for member in members for line in member}):
        histories = [member[line] for member in members if line in member]
        if len(histories) > 1:
            histories = [{p: _as_amounts(r) for p, r in each.items()} for each in histories]
        for period in sorted({period for history in histories for period in history}):
            active = [history for history in histories if min(history) <= period <= max(history)]
            records = [history[period] for history in active if period in history]
            total = Record(min(records, key=lambda record: len(record.values)).place)
            total.fault = next((record.fault for record in records if record.fault), None)
            if len(records) == len(active):
                shared = set.intersection(*(set(record.values) for record in records))
                total.values = {m: math.fsum(r.values[m] for r in records) for m in sorted(shared)}
            else:
                holed = next(history for history in active if period not in history)
                total.place = phrase("the group's member at {place}", place=holed[min(holed)].place)
            summed.setdefault(line, {})[period] = total
    return summed


def whole_lines(figures: Figures, present: Collection[str]) -> list[str]:
    """Those that make up the book: neither totals nor parts of another line."""
    return sorted(set(present) - figures.total_lines - set(figures.subset_lines))


def select_lines(
    figures: Figures,
    present: Collection[str],
    wanted: Sequence[str] | None,
    other_lines: str | None,
    notices: list[Notice],
) -> list[str]:
    named = {find_line(name, present) for name in wanted or ()}
    lines = set(named)
    if wanted is None or other_lines == "keep":
        lines |= set(whole_lines(figures, present))
        if totals := sorted(figures.total_lines & set(present) - named):
            notices.append(
                note("total_lines", "Left out as a total of the lines: {names}.", names=totals)
            )
    for line in sorted(lines):
        wholes = [figures.subset_lines.get(line), *sorted(figures.total_lines)]
        overlap = [whole for whole in wholes if whole in lines and whole != line]
        if overlap and {line, overlap[0]} <= named:
            raise ScrflowError(
                f"`lines` names both '{line}' and '{overlap[0]}', which includes it, so it would "
                "count twice. Keep one of them."
            )
        if overlap:
            raise ScrflowError(
                f"With `other_lines: keep`, '{line}' would count twice, since '{overlap[0]}' "
                "includes it. Name all the lines that you want, and set `other_lines: drop`."
            )
    return sorted(lines)


def find_line(name: str, present: Collection[str]) -> str:
    """The data's spelling of a line that the study names."""
    matches = [name] if name in present else [p for p in present if fold(p) == fold(name)]
    if len(matches) != 1:
        hint = suggestion(name, sorted(present))
        raise ScrflowError(f"The study names the line '{name}', which the data lacks. {hint}")
    return matches[0]
