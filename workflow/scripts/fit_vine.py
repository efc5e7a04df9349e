"""Fit the vine of one entity's residuals under one method."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.common.dependence import method_vine
from scrflow.studies.premium_risk.margins import LineModels


def main(
    vine: Path,
    method: str,
    segments: dict[str, str],
    independence_test: float | None,
    **line_models: list[Path],
) -> None:
    models = LineModels.load(**line_models)
    margins = models.margins(method)
    save(vine, method_vine(margins, method, models.entity, segments, independence_test))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"], entity_apart=True)
