"""Download the studies' public files, as `scrflow fetch` does."""

from scrflow.core.errors import ScrflowError
from scrflow.data.downloads.fetching import fetch_studies
from scrflow.data.downloads.register import Download
from scrflow.pipeline.jobs import run_job


def main(studies: dict[str, list[Download]]) -> None:
    if errors := fetch_studies(studies, print):
        raise ScrflowError("\n".join(errors))


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
