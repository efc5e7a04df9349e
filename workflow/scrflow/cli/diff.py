"""`scrflow diff`: what changed between two result folders of a study."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.storage import read_csv
from scrflow.models.standard_formula.calibration import leaves
from scrflow.pipeline.finished import finished_provenance
from scrflow.report.formats import MISSING, amount
from scrflow.report.money import Money
from scrflow.studies.common.earlier import unit_of
from scrflow.studies.common.labels import is_external
from scrflow.studies.common.move import explain_move
from scrflow.studies.common.move_blocks import move_table
from scrflow.studies.common.stored_result import StoredResult

SERIES = ["entity", "line"]
# For each table of a model: what a row is about, and what was chosen for it.
MODELS = {
    "sarima": ("entity line transform", "p d q P D Q constant"),
    "networks": ("entity line transform", "p P k kept"),
    "calibrated": ("entity line", "differenced seasonal sigma"),
    "forecasts": ("entity method line period", "p50 p995"),
    "vine": ("entity method line other_line given", "family rotation"),
    "parameters": ("entity model variable line parameter", "family value"),
    "lines": ("entity line", "mean deviation"),
    "strategies": ("entity strategy", "mean_return probability frontier"),
    "reserves": ("entity line", "chain_ladder booked"),
    "run_off_models": ("entity method line", "mean p995"),
}
CAPITAL_KEYS = ["entity", "scenario", "method", "risk", "basis", "measure"]
MAIN_MEASURES = ["var", "scr", "mcr"]
# A move beyond so many standard errors is unlikely to be chance.
STANDARD_ERRORS = 3
MOST_LINES = 20
SIDES = {"left_only": "removed", "right_only": "added", "both": "both"}


def differences(old: Path, new: Path, everything: bool) -> Iterator[str]:
    before, after = _provenance(old), _provenance(new)
    old_kind, new_kind = before["settings"]["model"], after["settings"]["model"]
    if old_kind != new_kind:
        raise ScrflowError(f"These are a {old_kind} and a {new_kind} study. Give two of one kind.")
    if before["synthetic"] or after["synthetic"]:
        yield "SYNTHETIC DATA"
    yield from _move_by_cause(old, new)
    sections = {
        "Capital": _capital(old, new, everything),
        "Settings and versions": _settings(before, after, everything),
        "Files": _files(before["inputs"], after["inputs"]),
        "Data": _data(old, new),
        "Models": (line for name in MODELS for line in _models(old, new, name)),
    }
    for title, found in sections.items():
        lines = list(found)
        shown = lines if everything else lines[:MOST_LINES]
        yield f"{title}:{'' if lines else ' no change'}"
        yield from (f"  {line}" for line in shown)
        if len(lines) > len(shown):
            yield f"  and {len(lines) - len(shown)} more, which --all shows"


def _provenance(folder: Path) -> dict[str, Any]:
    if not all((folder / name).is_file() for name in ("provenance.json", "capital.csv")):
        raise ScrflowError(f"{folder} holds no finished study. Give a folder like results/<study>.")
    return json.loads((folder / "provenance.json").read_bytes())


def _move_by_cause(old: Path, new: Path) -> Iterator[str]:
    try:
        unit = unit_of(finished_provenance(new)["settings"])
        finished_provenance(old)
        # One thread, as in a job: sums over several threads round otherwise.
        with threadpool_limits(1):
            move = explain_move(StoredResult.read(old), StoredResult.read(new))
    except ScrflowError as error:
        yield f"Move: not computed. {error}"
        return
    for entity, rows in move.tables["move"].groupby("entity", sort=False):
        if not rows["change"].dropna().any():
            yield f"Move of {entity}: no change"
            continue
        money = Money.fitting(rows["value"].abs().max(), unit)
        yield f"Move of {entity}, {money.in_unit}:"
        cells = move_table(rows, money).rows
        name_width, change_width = (max(len(row[column]) for row in cells) for column in (0, 1))
        for name, change, figure in cells:
            yield f"  {name:<{name_width}}  {change.replace(MISSING, ''):>{change_width}}  {figure}"
    yield from (f"  {notice.severity.title()}: {notice.text}" for notice in move.notices)


def _settings(before: dict[str, Any], after: dict[str, Any], everything: bool) -> Iterator[str]:
    old, new = (dict(leaves(each["settings"])) for each in (before, after))
    yield from _changed_keys(old, new).values()
    versions = _changed_keys(before["versions"], after["versions"])
    libraries = [name for name in versions if name != "scrflow" and not name.startswith("margin ")]
    if everything or len(libraries) == 1:
        libraries = []
    yield from (line for name, line in versions.items() if name not in libraries)
    if libraries:
        yield f"{len(libraries)} versions of libraries changed, which --all shows"


def _changed_keys(old: dict[str, Any], new: dict[str, Any]) -> dict[str, str]:
    return {
        key: f"{key}: {old.get(key, 'not set')} -> {new.get(key, 'not set')}"
        for key in old | new
        if old.get(key) != new.get(key)
    }


def _files(old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for file in old | new:
        if file not in old or file not in new:
            yield f"{file} {'added' if file in new else 'removed'}"
        elif old[file] != new[file]:
            yield f"{file} changed"


def _joined(old: pd.DataFrame, new: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Rows matched on `keys`. Other columns stand twice: as they are now, and with _old.

    `side` is 'both', or says that the row was 'added' or 'removed'.
    """
    columns = new.columns.union(old.columns, sort=False)
    first, second = (
        t.reindex(columns=columns).fillna(dict.fromkeys(keys, "")).astype(dict.fromkeys(keys, str))
        for t in (old, new)
    )
    rows = first.merge(second, "outer", keys, suffixes=("_old", ""), indicator="side")
    return rows.assign(side=rows["side"].map(SIDES))


def _differs(old: object, new: object) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return not np.isclose(old, new, rtol=1e-9, atol=0, equal_nan=True)
    return bool(old != new)


def _shown(value: object) -> str:
    if isinstance(value, float):
        return "none" if np.isnan(value) else f"{value:,.8g}"
    return str(value)


def _changes(row: dict[str, object], columns: list[str]) -> Iterator[tuple[str, str]]:
    for name in columns:
        if _differs(row[f"{name}_old"], row[name]):
            yield name, f"{_shown(row[f'{name}_old'])} -> {_shown(row[name])}"


def _chosen_rows(path: Path) -> pd.DataFrame:
    rows = read_csv(path)
    if path.stem == "forecasts":  # they stand in for the parameters of other packages' models
        return rows[rows["method"].map(is_external)]
    return rows[rows["best"].astype(bool)] if "best" in rows else rows


def _triangles(old: Path, new: Path) -> Iterator[str]:
    before, after = read_csv(old / "triangles.csv"), read_csv(new / "triangles.csv")
    rows = _joined(before, after, [*SERIES, "origin", "valued"])
    for row in rows[rows["side"] == "both"].to_dict("records"):
        for name, change in _changes(row, ["paid", "incurred", "earned_premium"]):
            place = f"{row['entity']}, {row['line']}, origin {row['origin']} at {row['valued']}"
            yield f"{place}: {name} restated, {change}"
    for side in ("added", "removed"):
        for (entity, year), cells in rows[rows["side"] == side].groupby(["entity", "valued"]):
            yield f"{entity}: amounts at {year} {side} for {listing(cells['line'].unique())}"


def _data(old: Path, new: Path) -> Iterator[str]:
    if all((folder / "run_off_models.csv").exists() for folder in (old, new)):
        yield from _triangles(old, new)
        if not any((folder / "panel.csv").exists() for folder in (old, new)):
            return
    if not ((old / "panel.csv").exists() and (new / "panel.csv").exists()):
        yield "not compared, for want of a panel.csv in both; see Files"
        return
    rows = _joined(read_csv(old / "panel.csv"), read_csv(new / "panel.csv"), [*SERIES, "period"])
    figures = [name for name in rows if f"{name}_old" in rows]
    for row in rows[rows["side"] == "both"].to_dict("records"):
        for name, change in _changes(row, figures):
            yield f"{row['entity']}, {row['line']}, {row['period']}: {name} restated, {change}"
    for side in ("added", "removed"):
        periods = rows[rows["side"] == side].groupby(SERIES)["period"].agg(listing).reset_index()
        for (entity, span), group in periods.groupby(["entity", "period"]):
            yield f"{entity}: {span} {side} for {listing(group['line'])}"


def _models(old: Path, new: Path, name: str) -> Iterator[str]:
    paths = [folder / f"{name}.csv" for folder in (old, new)]
    if not all(path.exists() for path in paths):
        yield from (f"{name}: only in {path.parent}" for path in paths if path.exists())
        return
    before, after = map(_chosen_rows, paths)
    keys, chosen = ([c for c in columns.split() if c in after] for columns in MODELS[name])
    if not keys or not chosen:
        return
    for row in _joined(before, after, keys).to_dict("records"):
        place = f"{name}, {', '.join(row[key] for key in keys if row[key])}"
        changes = [f"{column} {change}" for column, change in _changes(row, chosen)]
        if row["side"] != "both":
            yield f"{place}: {row['side']}"
        elif changes:
            yield f"{place}: {'; '.join(changes)}"


def _capital(old: Path, new: Path, everything: bool) -> Iterator[str]:
    before, after = read_csv(old / "capital.csv"), read_csv(new / "capital.csv")
    keys = [key for key in CAPITAL_KEYS if key in after]
    rows = _joined(before, after, keys)
    others = 0
    for row in rows.itertuples():
        if row.side == "both" and not _differs(float(row.value_old), float(row.value)):
            continue
        is_main = row.scenario == "base" and row.measure in MAIN_MEASURES and row.basis != "excess"
        if is_main or everything:
            yield f"{', '.join(getattr(row, key) for key in keys)}: {_move(row)}"
        else:
            others += 1
    if others:
        yield f"{others} other figures changed, which --all shows"


def _move(row: Any) -> str:
    if row.side != "both":
        return f"added, {amount(row.value)}" if row.side == "added" else "removed"
    share = f" ({(row.value - row.value_old) / abs(row.value_old):+.1%})" if row.value_old else ""
    text = f"{amount(row.value_old)} -> {amount(row.value)}{share}"
    error = np.hypot(row.mc_error_old, row.mc_error)
    if np.isnan(error):
        return text
    verdict = "beyond" if abs(row.value - row.value_old) > STANDARD_ERRORS * error else "within"
    return f"{text}, {verdict} Monte Carlo error"
