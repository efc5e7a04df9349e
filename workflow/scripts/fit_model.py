"""Fit a study's model to its data, or build it from its parameters."""

from importlib import import_module
from pathlib import Path

from scrflow.core.storage import read_csv, save
from scrflow.pipeline.jobs import Settings, run_job


def main(panel: list[Path], model: Path, notices: Path, settings: Settings, **tables: Path) -> None:
    kind = import_module(f"scrflow.{settings['model']}.fitting")
    data = read_csv(panel[0]) if panel else None
    fitted, results = kind.fit(data, {**settings, "generated": model.parent / "synthetic"})
    save(model, fitted)
    results.write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
