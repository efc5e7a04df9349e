"""Write the page that links all studies."""

from pathlib import Path

from scrflow.pipeline.jobs import Settings, run_job
from scrflow.report.document import Summary
from scrflow.report.pages import index_page
from scrflow.storage import load, write_text


def main(summaries: list[Path], page: Path, settings: Settings) -> None:
    write_text(page, index_page([load(path, Summary) for path in summaries], settings["skipped"]))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
