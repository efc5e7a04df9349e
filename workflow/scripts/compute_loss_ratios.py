"""Compute the loss ratios, and split them into one small file for each line."""

from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.naming import file_key
from scrflow.core.phrases import reason_of
from scrflow.core.storage import read_csv, save
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.left_out import write_left_out
from scrflow.pipeline.study_folder import write_series_index
from scrflow.studies.premium_risk.loss_ratios import compute_loss_ratios
from scrflow.studies.premium_risk.settings import LossRatioSettings


def main(
    panel: Path, tables: list[Path], series: Path, notices: Path, settings: LossRatioSettings
) -> None:
    ratios = compute_loss_ratios(read_csv(panel), settings)
    ratios.results.write(tables, notices)
    lines = {entity: book.exposure.lines for entity, book in ratios.books.items()}
    write_series_index(series, lines)
    for entity, book in ratios.books.items():
        folder = series / file_key(entity)
        save(folder / "exposure.json", book.exposure)
        for history in book.histories:
            save(folder / f"{file_key(history.line)}.history.json", history)
            # Apart, so that a change of premium alone refits no model of the ratios.
            ratios_file = folder / f"{file_key(history.line)}.json"
            try:
                save(ratios_file, history.series())
            except ScrflowError as error:
                write_left_out([ratios_file], reason_of(error))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
