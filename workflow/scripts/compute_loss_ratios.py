"""Compute the loss ratios, and split them into one small file for each line."""

from pathlib import Path

from scrflow.core.naming import file_key
from scrflow.core.storage import read_csv, save
from scrflow.pipeline.jobs import run_job
from scrflow.pipeline.study_folder import write_series_index
from scrflow.studies.premium_risk.loss_ratios import compute_loss_ratios


def main(
    panel: Path,
    tables: list[Path],
    series: Path,
    notices: Path,
    expense_share: float,
    volumes: dict[str, float],
    unseen: float | None,
    named_lines: list[str],
) -> None:
    ratios = compute_loss_ratios(read_csv(panel), expense_share, volumes, unseen, named_lines)
    ratios.results.write(tables, notices)
    write_series_index(
        series, {entity: book.exposure.lines for entity, book in ratios.books.items()}
    )
    for entity, book in ratios.books.items():
        folder = series / file_key(entity)
        save(folder / "exposure.json", book.exposure)
        for each in book.series:
            save(folder / f"{file_key(each.line)}.json", each)
            # Apart, so that a change of premium alone refits only the models that use it.
            save(folder / f"{file_key(each.line)}.premiums.json", book.premiums[each.line])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
