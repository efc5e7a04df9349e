"""The steps of a kind that fits one small model, or takes its parameters, and then simulates it."""

import pandas as pd

from scrflow.core.notices import Notice
from scrflow.core.storage import as_document, from_document
from scrflow.report.formats import amount
from scrflow.studies.common.earlier import MODEL_FILE
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.reading import StudyData, generated_folder
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import Study


def run(study: Study, panel: pd.DataFrame | None, smallest: bool = False) -> StudyResults:
    """With `smallest`, it simulates no more than it takes to find what that step refuses."""
    fitting, simulation = (kind_module(study.model, step) for step in ("fitting", "simulation"))
    with generated_folder(study.generator if panel is None else None) as folder:
        model, fitted = fitting.fit(StudyData(panel, folder), study.for_fit())
    settings = study.for_simulation()
    if smallest:
        settings = settings.model_copy(update=simulation.SMALLEST)
    stored = as_document(model)
    simulated = simulation.simulate(from_document(stored, simulation.Model), settings)
    return fitted + simulated + StudyResults({}, [], {MODEL_FILE: stored})


def check(study: Study, panel: pd.DataFrame | None) -> tuple[list[str], list[Notice]]:
    """What `scrflow check` says it understood, and the notices."""
    results = run(study, panel, smallest=True)
    lines = study.understood()
    if panel is not None:
        spans = panel.groupby(["entity", "line"])["period"].agg(["min", "max"])
        for (entity, line), first, last in spans.itertuples():
            lines.append(f"{entity}, {line}: {first} to {last}")
    elif "descriptives" in results.tables:
        for row in results.tables["descriptives"].to_dict("records"):
            lines.append(
                f"{row['entity']}: {row['count']:,} claims, mean {row['variable']} "
                f"{amount(row['mean'])}"
            )
    return lines or ["from its parameters, without data"], results.notices
