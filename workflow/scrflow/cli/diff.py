"""`scrflow diff`: what changed between two result folders of a study."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from scrflow.core.errors import ScrflowError, listing
from scrflow.core.storage import read_csv
from scrflow.models.standard_formula.calibration import leaves
from scrflow.report.formats import amount

SERIES = ["entity", "line"]
# For each table of a model: what a row is about, and what was chosen for it.
MODELS = {
    "sarima": ("entity line transform", "p d q P D Q constant"),
    "networks": ("entity line transform", "p P k kept"),
    "calibrated": ("entity line", "differenced seasonal sigma"),
    "vine": ("entity method line other_line given", "family rotation"),
    "parameters": ("entity model variable line parameter", "family value"),
    "lines": ("entity line", "mean deviation"),
    "strategies": ("entity strategy", "mean_return probability frontier"),
    "reserves": ("entity line", "chain_ladder"),
}
CAPITAL_KEYS = ["entity", "scenario", "method", "basis", "measure"]
MAIN_MEASURES = ["var", "scr", "mcr"]
# A move beyond so many standard errors is unlikely to be chance.
ERRORS = 3
MOST_LINES = 20


def differences(old: Path, new: Path, everything: bool) -> Iterator[str]:
    before, after = _provenance(old), _provenance(new)
    if (kinds := [each["settings"]["model"] for each in (before, after)])[0] != kinds[1]:
        raise ScrflowError(f"These are a {kinds[0]} and a {kinds[1]} study. Give two of one kind.")
    if before["synthetic"] or after["synthetic"]:
        yield "SYNTHETIC DATA"
    sections = {
        "Settings and versions": _settings(before, after),
        "Files": _files(before["inputs"], after["inputs"]),
        "Data": _data(old, new),
        "Models": (line for name in MODELS for line in _models(old, new, name)),
        "Capital": _capital(old, new, everything),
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


def _settings(before: Mapping[str, Any], after: Mapping[str, Any]) -> Iterator[str]:
    old, new = (dict(leaves(each["settings"] | each["versions"])) for each in (before, after))
    for key in old | new:
        if old.get(key) != new.get(key):
            yield f"{key}: {old.get(key, 'not set')} -> {new.get(key, 'not set')}"


def _files(old: dict[str, str], new: dict[str, str]) -> Iterator[str]:
    for file in old | new:
        if old.get(file) != new.get(file):
            verb = "added" if file not in old else "changed" if file in new else "removed"
            yield f"{file} {verb}"


def _joined(old: pd.DataFrame, new: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Other columns stand twice: as they are now, and with _old."""
    columns = new.columns.union(old.columns, sort=False)
    first, second = (
        t.reindex(columns=columns).fillna(dict.fromkeys(keys, "")).astype(dict.fromkeys(keys, str))
        for t in (old, new)
    )
    return first.merge(second, "outer", keys, suffixes=("_old", ""), indicator="side")


def _differs(old: Any, new: Any) -> bool:
    if isinstance(old, float) and isinstance(new, float):
        return not np.isclose(old, new, rtol=1e-9, atol=0, equal_nan=True)
    return bool(old != new)


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return "none" if np.isnan(value) else f"{value:,.8g}"
    return str(value)


def _data(old: Path, new: Path) -> Iterator[str]:
    if not ((old / "panel.csv").exists() and (new / "panel.csv").exists()):
        yield "not compared, for want of a panel.csv in both; see Files"
        return
    rows = _joined(read_csv(old / "panel.csv"), read_csv(new / "panel.csv"), [*SERIES, "period"])
    for row in rows[rows["side"] == "both"].to_dict("records"):
        for name in (
            name for name in row if f"{name}_old" in row and _differs(row[f"{name}_old"], row[name])
        ):
            change = f"{_shown(row[f'{name}_old'])} -> {_shown(row[name])}"
            yield f"{row['entity']}, {row['line']}, {row['period']}: {name} restated, {change}"
    for side, verb in (("right_only", "added"), ("left_only", "removed")):
        periods = rows[rows["side"] == side].groupby(SERIES)["period"].agg(listing).reset_index()
        for (entity, span), own in periods.groupby(["entity", "period"]):
            yield f"{entity}: {span} {verb} for {listing(own['line'])}"


def _models(old: Path, new: Path, name: str) -> Iterator[str]:
    paths = [folder / f"{name}.csv" for folder in (old, new)]
    if not all(path.exists() for path in paths):
        yield from (f"{name}: only in {path.parent}" for path in paths if path.exists())
        return
    tables = [t[t["best"].astype(bool)] if "best" in t else t for t in map(read_csv, paths)]
    keys, chosen = ([c for c in columns.split() if c in tables[1]] for columns in MODELS[name])
    if not keys or not chosen:
        return
    for row in _joined(tables[0], tables[1], keys).to_dict("records"):
        place = f"{name}, {', '.join(row[key] for key in keys if row[key])}"
        changes = [
            f"{c} {_shown(row[f'{c}_old'])} -> {_shown(row[c])}"
            for c in chosen
            if _differs(row[f"{c}_old"], row[c])
        ]
        if row["side"] != "both":
            yield f"{place}: {'added' if row['side'] == 'right_only' else 'removed'}"
        elif changes:
            yield f"{place}: {'; '.join(changes)}"


def _capital(old: Path, new: Path, everything: bool) -> Iterator[str]:
    rows = _joined(read_csv(old / "capital.csv"), read_csv(new / "capital.csv"), CAPITAL_KEYS)
    main = (
        (rows["scenario"] == "base")
        & rows["measure"].isin(MAIN_MEASURES)
        & (rows["basis"] != "excess")
    )
    others = 0
    for is_main, row in zip(main, rows.itertuples(), strict=True):
        if row.side == "both" and not _differs(float(row.value_old), float(row.value)):
            continue
        if is_main or everything:
            yield f"{', '.join(getattr(row, key) for key in CAPITAL_KEYS)}: {_move(row)}"
        else:
            others += 1
    if others:
        yield f"{others} other figures changed, which --all shows"


def _move(row: Any) -> str:
    if row.side != "both":
        return f"added, {amount(row.value)}" if row.side == "right_only" else "removed"
    share = f" ({(row.value - row.value_old) / abs(row.value_old):+.1%})" if row.value_old else ""
    text = f"{amount(row.value_old)} -> {amount(row.value)}{share}"
    error = np.hypot(row.mc_error_old, row.mc_error)
    if np.isnan(error):
        return text
    verdict = "beyond" if abs(row.value - row.value_old) > ERRORS * error else "within"
    return f"{text}, {verdict} Monte Carlo error"
