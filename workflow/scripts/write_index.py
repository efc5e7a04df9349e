"""Write the page that links all studies."""

import csv
from pathlib import Path

from scrflow.core.storage import load, write_text
from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.document import Summary
from scrflow.report.pages import index_page


def main(summaries: list[Path], scores: list[Path], page: Path, settings: Settings) -> None:
    rows = [row for path in scores for row in csv.DictReader(path.read_text("utf-8").splitlines())]
    studies = [load(path, Summary) for path in summaries]
    write_text(page, index_page(studies, settings["skipped"], rows))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
