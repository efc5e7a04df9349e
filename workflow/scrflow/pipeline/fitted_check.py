"""What `scrflow check` verifies and says of a kind whose fit is a matter of seconds."""

from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from scrflow.errors import Notice
from scrflow.pipeline.direct import read_panel
from scrflow.report.formats import amount
from scrflow.synthetic.generators import generate


def check(study: Any) -> tuple[list[str], list[Notice]]:
    panel = read_panel(study) if study.reads_panel else None
    with TemporaryDirectory() as folder:
        if study.generator and not panel:
            generate(study.generator, Path(folder))
        settings = study.for_fit() | {"generated": Path(folder)}
        model, fitted = import_module(f"scrflow.{study.model}.fitting").fit(
            panel and panel.table, settings
        )
    # The smallest simulation finds what only that step refuses, such as a missing factor.
    simulation = import_module(f"scrflow.{study.model}.simulation")
    simulated = simulation.simulate(model, study.for_simulation() | simulation.SMALLEST)
    if panel:
        spans = panel.table.groupby(["entity", "line"])["period"].agg(["min", "max"])
        lines = [
            f"{entity}, {line}: {first} to {last}"
            for (entity, line), first, last in spans.itertuples()
        ]
    else:
        described = fitted.tables.get("descriptives")
        rows = [] if described is None else described.to_dict("records")
        lines = [
            f"{r['entity']}: {r['count']:,} claims, mean {r['variable']} {amount(r['mean'])}"
            for r in rows
        ]
    said = (panel.notices if panel else []) + fitted.notices + simulated.notices
    return lines or ["from its parameters, without data"], said
