"""Compute the loss ratios, and split them into one small file per line."""

from pathlib import Path

from scrflow.core.naming import file_key
from scrflow.core.notices import Notice
from scrflow.core.storage import read_csv, save, write_csv
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.pipeline.series_index import SeriesIndex
from scrflow.studies.premium_risk.loss_ratios import compute_loss_ratios, describe_loss_ratios


def main(
    panel: Path,
    loss_ratios: Path,
    descriptives: Path,
    series: Path,
    notices: Path,
    settings: Settings,
) -> None:
    result = compute_loss_ratios(read_csv(panel), **settings)
    write_csv(loss_ratios, result.table)
    write_csv(descriptives, describe_loss_ratios(result.table))
    save(notices, result.notices, list[Notice])
    index = SeriesIndex.write(series, {each.entity: each.lines for each in result.exposures})
    for each in result.series:
        save(index.series_file(file_key(each.entity), file_key(each.line)), each)
    for exposure in result.exposures:
        save(index.exposure_file(file_key(exposure.entity)), exposure)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
