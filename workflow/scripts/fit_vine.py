"""Fit the vine of one entity's residuals under one method."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.studies.premium_risk.dependence import method_vine
from scrflow.studies.premium_risk.margins import LineModels


def main(vine: Path, settings: Settings, **model_files: list[Path]) -> None:
    models, method = LineModels.load(**model_files), settings["method"]
    entity = models.first_entity
    save(vine, method_vine(models.margins(entity, method), method, entity, settings["segments"]))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
