"""Fit a study's model to its data, or build it from its parameters."""

from pathlib import Path

from pydantic import JsonValue

from scrflow.core.storage import read_csv, save
from scrflow.pipeline.jobs import run_job, with_types
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.reading import StudyData


def main(
    panel: list[Path],
    tables: list[Path],
    model: Path,
    notices: Path,
    kind: str,
    settings: JsonValue,
) -> None:
    fit = kind_module(kind, "fitting").fit
    data = StudyData(read_csv(panel[0]) if panel else None, model.parent / "synthetic")
    fitted, results = fit(data, **with_types(fit, settings=settings))
    save(model, fitted)
    results.write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
