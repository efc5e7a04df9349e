"""The figure and the line that a title, a row's label or a sheet's name stands for."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence

from scrflow.core.naming import BRACKETS, fold, tidy
from scrflow.core.resources import read_resource
from scrflow.core.segments import recognise_segment
from scrflow.data.parsing.header_units import stated, unit_text
from scrflow.data.parsing.headers import is_total, recognise

# No known name of a line or a figure has more words, and a longer title is a sentence.
LONGEST_NAME = 7
SEPARATORS = " -–—:/|,.;"


def mentions(text: str, kind: str) -> bool:
    """Whether the text has a word of this kind in `vocabulary/titles.yaml`."""
    words = read_resource("vocabulary/titles.yaml")[kind]
    return any(f" {fold(str(word))} " in f" {fold(text)} " for word in words)


def is_derived(title: str) -> bool:
    """Growth, counts, shares or a budget, which must not be taken for the figures themselves."""
    return mentions(title, "derived") or bool(stated(title, "other_figure"))


def split_label(label: str, figures: Collection[str]) -> tuple[str, str] | None:
    """'Fire earned premium' or 'claims_Fire' as (line, the figure's words), by the longest."""
    words = label.replace("_", " ").split()
    for size in range(len(words) - 1, 0, -1):
        for figure, line in ((words[-size:], words[:-size]), (words[:size], words[size:])):
            if recognise(" ".join(figure), figures, {}) and fold(" ".join(line)):
                return " ".join(line).strip(" -–:/|,"), " ".join(figure)
    return None


def figure_in(title: str, figures: Collection[str], chosen: Mapping[str, str]) -> str | None:
    """The words with which a title names a figure, if it names just one."""
    if recognise(title, figures, chosen):
        return title
    if is_derived(title):
        return None
    # The last word of 'Legal expenses' is no figure.
    for line in _phrases(title, _known_line):
        title = title.replace(line, " ")
    found = _phrases(title, lambda words: recognise(words, figures, chosen))
    return next(iter(found)) if len(set(found.values())) == 1 else None


def line_in(titles: Sequence[str]) -> str | None:
    """The line that titles name beyond doubt: as 'Line: Pets', or by one known name."""
    for title in titles:
        label, _, name = title.partition(":")
        if name.strip() and recognise(label, ["line"], {}):
            return _without_units(name)
    found: dict[str, str] = {}
    for title in titles:
        if recognise_segment(title):
            found[_without_units(title)] = title
        elif not mentions(title, "not_the_line"):
            found |= _phrases(title, _known_line)
    return next(iter(found)) if len(set(map(fold, found))) == 1 else None


def line_of_sheet(name: str, titles: Sequence[str], several: bool) -> str | None:
    """For a table without a line. Among `several` sheets, each is a line of its own."""
    unnamed = re.fullmatch(r"([a-z]+) ?\d*", fold(name))
    if several and not (unnamed and mentions(unnamed[1], "unnamed_sheet")):
        return name
    return line_in(titles) or (name if several else None)


def lines_of_blocks(titles: Sequence[Sequence[str]], figures: Collection[str]) -> list[str | None]:
    """For blocks with the same rows under one another: what tells each title from the others.

    `figures` is empty where the rows name them, so that 'Loss of profits' keeps its first word.
    """
    names = [[name for title in block if (name := _name_in(title, figures))] for block in titles]
    shared = set.intersection(*map(set, names))
    lines = []
    for block in names:
        own = [name for name in reversed(block) if name not in shared]
        lines.append(next(filter(recognise_segment, own), own[0] if own else None))
    # Under a table without a title, a title is likelier to name another view than a line.
    return lines if lines[0] else [None] * len(lines)


def _name_in(title: str, figures: Collection[str]) -> str | None:
    label, _, rest = title.partition(":")
    name = _without_units(rest if rest.strip() and recognise(label, ["line"], {}) else title)
    if recognise_segment(name) or is_total(name):
        return name
    if recognise(name, figures, {}):
        return None
    if split := split_label(name, figures):
        name = split[0]
    if len(name.split()) > LONGEST_NAME:
        return line_in([name])
    plain = [word for word in fold(name).split() if not mentions(word, "basis")]
    return name if plain and not is_unit(name) else None


def is_unit(text: str) -> bool:
    """'EUR 000', 'in thousands' or 'miles de euros'."""
    words = [word for word in fold(text).split() if word not in ("in", "en", "of", "de")]
    return bool(words) and all(stated(w, "scale") or stated(w, "currency") for w in words)


def unit_in(titles: Sequence[str]) -> str:
    """What the last title that states a unit of money says of it."""
    for title in reversed(titles):
        unit = title if is_unit(title) else unit_text(title)
        if stated(unit, "scale") or stated(unit, "currency"):
            return unit
    return ""


def _without_units(title: str) -> str:
    bare = BRACKETS.sub(lambda inside: "" if is_unit(inside[1]) else inside[0], title)
    return tidy(bare).strip(SEPARATORS)


def _phrases(title: str, meaning: Callable[[str], str | None]) -> dict[str, str]:
    """The longest runs of words that have a meaning, as they are written, each with its meaning."""
    words = [word.span() for word in re.finditer(r"[^\W_]+", title)]
    found, first = {}, 0
    while first < len(words):
        runs = [title[words[first][0] : end] for _, end in words[first : first + LONGEST_NAME]]
        known = [(size, meant) for size, run in enumerate(runs) if (meant := meaning(run))]
        size, meant = known[-1] if known else (0, None)
        if meant:
            found[runs[size]] = meant
        first += size + 1
    return found


def _known_line(run: str) -> str | None:
    """The segment of a run of words that neither starts nor ends with filler such as 'and'."""
    words, filler = fold(run).split() or [""], read_resource("vocabulary/segments.yaml")["filler"]
    return None if words[0] in filler or words[-1] in filler else recognise_segment(run)
