"""Synthetic panels, project folders and runs, for all tests."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter
import yaml

from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.reading import StudyData, read_panel
from scrflow.studies.project import load_study

CHECKOUT = Path(__file__).parents[1]
QUICK = {"draws": 1000, "figures": {"dpi": 50, "formats": ["png"]}}
# The search for networks is most of a study with the hybrids.
SMALL_SEARCH = {"network": {"max_hidden": 1, "seeds": 2}}


def synthetic_ratios(lines=("Fire", "Motor"), periods=24, freq="Q", seed=0):
    rng = np.random.default_rng(seed)
    shocks = 0.7 * rng.normal(size=(periods, 1)) + 0.7 * rng.normal(size=(periods, len(lines)))
    index = pd.period_range("2012-01", periods=periods, freq=freq)
    return pd.DataFrame(0.8 + 0.1 * shocks, index=index, columns=list(lines))


def synthetic_panel(lines=("Fire", "Motor"), periods=24, freq="Q", seed=0, entity="Acme"):
    rows = []
    for number, (line, ratios) in enumerate(synthetic_ratios(lines, periods, freq, seed).items()):
        for step, (period, ratio) in enumerate(ratios.items()):
            premium = 1000.25 * (number + 1) + 10 * step
            rows.append((entity, line, str(period), premium, round(ratio * premium, 2)))
    return pd.DataFrame(rows, columns="entity line period earned_premium incurred_losses".split())


def write_study(folder, name="study", **settings):
    path = Path(folder, "config", "studies", f"{name}.yaml")
    path.parent.mkdir(parents=True, exist_ok=True)
    content = yaml.safe_dump({"model": "premium_risk"} | settings, allow_unicode=True)
    path.write_text(content, encoding="utf-8")
    return path


def panel_of(path, source="table", study=None, **data):
    """Read files in the working directory as a study would."""
    write_study(".", data={"source": source, "path": str(path)} | data, **(study or {}))
    return read_panel(load_study("study"))


def run_fitted(study):
    """Fit and simulate in this process. Returns the model, and all tables and notices."""
    panel = read_panel(study).table if study.reads_panel else None
    model, fitted = kind_module(study.model, "fitting").fit(
        StudyData(panel, Path()), study.for_fit()
    )
    simulated = kind_module(study.model, "simulation").simulate(model, study.for_simulation())
    return model, fitted + simulated


def said(result, severity=None):
    return "\n".join(n.text for n in result.notices if severity in (None, n.severity))


def write_xlsx(path, **sheets):
    options = {"default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
    with xlsxwriter.Workbook(path, options) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def scrflow(*arguments, ok=True, cores=1):
    """One core unless told, since tests run side by side and each core's worker imports anew."""
    if arguments[0] == "run":
        arguments = ("run", "--cores", cores, *arguments[1:])
    command = [sys.executable, "-m", "scrflow", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert (done.returncode == 0) == ok, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr
    return done.stdout + done.stderr


def result(folder, table, study="study"):
    return pd.read_csv(Path(folder, "results", study, f"{table}.csv"))


def result_bytes(folder):
    """All results but the logs."""
    root = Path(folder, "results")
    return {
        path.relative_to(root).as_posix(): path.read_bytes()
        for path in root.rglob("*")
        if path.is_file() and not {"logs", ".logs", ".snakemake_timestamp"} & set(path.parts)
    }


def differing(first, second):
    return sorted(name for name in {*first, *second} if first.get(name) != second.get(name))
