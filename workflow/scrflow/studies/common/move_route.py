"""The route of the move for the kinds that store their data, and so can be fitted again."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import by_line, fold
from scrflow.core.periods import Period
from scrflow.data.panel.discrete import Window
from scrflow.data.sources.extract import MEASURES
from scrflow.models.margins.history import History
from scrflow.models.risk.measures import Estimate
from scrflow.report.formats import rows_where
from scrflow.studies.common.event_settings import EventSettings
from scrflow.studies.common.move import (
    NEW_DATA,
    RESTATEMENTS,
    ROUNDING,
    SETTINGS,
    VOLUME,
    Comparison,
    Route,
    Stage,
    keys_differ,
)
from scrflow.studies.common.move_data import Layout, Versions, read_alike, usable, versions_of
from scrflow.studies.common.stored_result import Keys, StoredResult

Data = Mapping[str, pd.DataFrame]  # one entity's rows, by table
Volumes = Mapping[Any, float]


@dataclass(frozen=True)
class Source:
    """One table of an entity: each version on the way, and today's in today's unit."""

    layout: Layout
    versions: Versions
    current: pd.DataFrame


def source_of(
    comparison: Comparison, key: str, layout: Layout, old: pd.DataFrame, new: pd.DataFrame
) -> Source:
    """`key` is the study's key that says how the table is read."""
    money = [column for column in layout.amounts if column in new]
    converted = new.assign(**{column: new[column] / comparison.factor for column in money})
    alike = read_alike(comparison.before.keys.get(key), comparison.after.keys.get(key))
    same_files = comparison.same_files
    if not alike:
        same_files = _but_price_index(comparison.before) == _but_price_index(comparison.after)
    return Source(layout, versions_of(old, converted, layout, same_files, alike), new)


def _but_price_index(result: StoredResult) -> set[str]:
    """The checksums of its files, but for the one that comes and goes with `data.deflate`."""
    deflate = (result.keys["data"] or {}).get("deflate")
    index = Path(deflate["path"]).expanduser() if deflate else None
    return {checksum for file, checksum in result.inputs.items() if Path(file) != index}


def panel_source(comparison: Comparison, amounts: Sequence[str] = MEASURES) -> Source:
    old, new = (
        entity_rows(result.table("panel"), comparison.entity)
        for result in (comparison.before, comparison.after)
    )
    layout = Layout(["line", "period"], list(amounts))
    source = source_of(comparison, "data", layout, _with_todays_volumes(comparison, old, new), new)
    return replace(source, versions=replace(source.versions, earlier=old))


def entity_rows(panel: pd.DataFrame, entity: str) -> pd.DataFrame:
    """Beside triangles, a panel may spell the entity otherwise, or its only one at will."""
    names = list(panel["entity"].unique())
    alike = [name for name in names if fold(name) == fold(entity)] or names
    return rows_where(panel, entity=entity if entity in names else alike[0]).assign(entity=entity)


def _with_todays_volumes(
    comparison: Comparison, old: pd.DataFrame, new: pd.DataFrame
) -> pd.DataFrame:
    """A table of loss ratios gets its amounts from the stated volume, which restates nothing."""

    def stated_premium(keys: Keys, rows: pd.DataFrame, line: str) -> float | None:
        volume = by_line(keys.get("lines") or {}, [line]).get(line, {}).get("volume")
        premiums = rows_where(rows, line=line)["earned_premium"]
        per_year = Period.parse(rows["period"].iloc[0]).per_year
        if volume and all(math.isclose(per_year * premium, volume) for premium in premiums):
            return float(volume)
        return None

    scales = {}
    for line in set(old["line"]) & set(new["line"]):
        before = stated_premium(comparison.before.keys, old, line)
        after = stated_premium(comparison.after.keys, new, line)
        if before and after:
            scales[line] = after / comparison.factor / before
    factors = old["line"].map(lambda line: scales.get(line, 1.0))
    return old.assign(**{c: old[c] * factors for c in ("earned_premium", "incurred_losses")})


def refitting_route(
    comparison: Comparison,
    sources: Mapping[str, Source],
    headline: Callable[[Keys, Data, Volumes], Estimate],
    volumes_of: Callable[[Keys, Data], Volumes] | None,
) -> Route:
    """`headline` fits and simulates, with the given volumes in place of those of the data.

    A kind without `volumes_of` has no volumes apart from its data.
    """
    before, after = comparison.before.keys, comparison.after.keys
    known = {line for source in sources.values() for line in source.versions.earlier["line"]}
    keys = _with_todays_business(before, after, known, comparison.factor)

    def data(version: str) -> Data:
        return {name: usable(getattr(each.versions, version)) for name, each in sources.items()}

    def differ(first: str, second: str) -> bool:
        for source in sources.values():
            one, other = getattr(source.versions, first), getattr(source.versions, second)
            if one is None or other is None or not source.layout.same(one, other):
                return True
        return False

    def figure(keys: Keys, version: str, volumes: Volumes | None = None) -> Estimate:
        return comparison.converted(headline(keys, data(version), volumes or {}))

    has_new_rows = differ("todays_lines", "todays_rows")
    volume = Stage(VOLUME, True)
    if volumes_of is not None:
        try:
            old, new = volumes_of(before, data("earlier")), volumes_of(keys, data("todays_rows"))
        except ScrflowError:
            pass  # The step for new data meets the same error, and tells it.
        else:
            changed = differ("earlier", "todays_lines") or not _same_volumes(old, new)
            volume = Stage(VOLUME, changed, lambda: figure(keys, "todays_lines", new))
    elif not has_new_rows:
        changed = differ("earlier", "todays_lines")
        volume = Stage(VOLUME, changed, lambda: figure(keys, "todays_lines"))
    current = {name: source.current for name, source in sources.items()}
    lines = {line for rows in current.values() for line in rows["line"]}
    new_settings = keys_differ(for_lines(keys, lines), for_lines(after, lines))
    new_settings |= comparison.calibration_edited
    stages = [
        volume,
        Stage(NEW_DATA, has_new_rows, lambda: figure(keys, "todays_rows")),
        Stage(RESTATEMENTS, differ("todays_rows", "restated"), lambda: figure(keys, "restated")),
        Stage(SETTINGS, new_settings, lambda: headline(after, current, {})),
    ]
    return Route(lambda: figure(before, "earlier"), stages)


def _same_volumes(old: Volumes, new: Volumes) -> bool:
    return old.keys() == new.keys() and all(
        math.isclose(old[part], new[part], rel_tol=ROUNDING) for part in old
    )


def _with_todays_business(before: Keys, after: Keys, known: set[str], factor: float) -> Keys:
    """The earlier keys with today's growth and stated volumes, and its keys for a new line."""
    lines = {
        line: {key: value for key, value in given.items() if key != "volume"}
        for line, given in by_line(before.get("lines") or {}, known).items()
    }
    spellings = {fold(line): line for line in known}
    for name, given in (after.get("lines") or {}).items():
        line = name if name in known else spellings.get(fold(name), name)
        kept = lines.get(line, {}) if line in known else given
        volume = {"volume": given["volume"] / factor} if given.get("volume") else {}
        lines[line] = kept | volume
    growth = {"growth": after.get("growth")} if "growth" in before | after else {}
    return before | growth | {"lines": lines}


def for_lines(keys: Keys, lines: Collection[str]) -> Keys:
    """Without what the keys say of other lines, which a study would refuse."""
    stated = {
        line: {key: value for key, value in given.items() if value is not None}
        for line, given in by_line(keys.get("lines") or {}, sorted(lines)).items()
    }
    keys = keys | {"lines": stated or None}
    if isinstance(keys.get("growth"), dict):
        keys["growth"] = by_line(keys["growth"], lines)
    return keys


def events_within(
    events: Mapping[str, EventSettings], histories: Sequence[History]
) -> dict[str, EventSettings]:
    """As far as they strike these histories of one entity, which may be of an earlier date."""

    def is_among(name: str, names: Sequence[str] | None) -> bool:
        return names is None or fold(name) in map(fold, names)

    found = {}
    for name, event in events.items():
        struck = [
            history
            for history in histories
            if is_among(history.line, event.lines) and is_among(history.entity, event.entities)
        ]
        windows = {text: Window(Period.parse(text), Period.parse(text)) for text in event.periods}
        periods = [
            text
            for text, window in windows.items()
            if any(window.holds(period) for history in struck for period in history.periods)
        ]
        if periods:
            within = {"periods": periods, "lines": [h.line for h in struck], "entities": None}
            found[name] = event.model_copy(update=within)
    return found
