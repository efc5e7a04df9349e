"""Put each published figure beside ours, and fail if one that should agree does not."""

from pathlib import Path

from scrflow.core.storage import read_tables, write_csv, write_text
from scrflow.pipeline.jobs import run_job
from scrflow.validation.scoreboard import score_papers
from scrflow.validation.scoreboard_page import scoreboard_page


def main(tables: list[Path], scores: Path, page: Path) -> None:
    studies = {path.parent.name for path in tables}
    results = {s: read_tables(path for path in tables if path.parent.name == s) for s in studies}
    table = score_papers(results)
    write_csv(scores, table)
    write_text(page, scoreboard_page(table))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
