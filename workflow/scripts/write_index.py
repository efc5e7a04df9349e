"""Write the page that links all studies."""

from pathlib import Path

from scrflow.pipeline.index import write_index
from scrflow.pipeline.jobs import run_job


def main(summaries: list[Path], scores: list[Path], page: Path, absent: dict[str, str]) -> None:
    write_index(page, summaries, scores, absent)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
