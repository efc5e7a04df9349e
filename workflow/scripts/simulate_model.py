"""Simulate a study's stored model. It makes no difference here whether it was fitted or given."""

from pathlib import Path

from pydantic import JsonValue

from scrflow.core.storage import load
from scrflow.pipeline.jobs import run_job, with_types
from scrflow.studies.common.kind import kind_module


def main(model: Path, tables: list[Path], notices: Path, kind: str, settings: JsonValue) -> None:
    simulation = kind_module(kind, "simulation")
    typed = with_types(simulation.simulate, settings=settings)
    simulation.simulate(load(model, simulation.Model), **typed).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
