"""Simulate a study's stored model. It makes no difference here whether it was fitted or given."""

from importlib import import_module
from pathlib import Path

from scrflow.core.storage import load
from scrflow.pipeline.jobs import Settings, run_job


def main(model: Path, notices: Path, settings: Settings, **tables: Path) -> None:
    kind = import_module(f"scrflow.{settings['model']}.simulation")
    kind.simulate(load(model, kind.Model), settings).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
