"""Fit the vine of one entity's residuals under one method."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.premium_risk.margins import LineModels


def main(vine: Path, method: str, segments: dict[str, str], **line_models: list[Path]) -> None:
    models = LineModels.load(**line_models)
    save(vine, method_vine(models.margins(method), method, models.entity, segments))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
