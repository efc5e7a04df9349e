"""Read and check a study's triangles."""

from pathlib import Path

from scrflow.core.storage import save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.reading import read_claims
from scrflow.studies.underwriting_risk.settings import ClaimsSettings


def main(companies: Path, tables: list[Path], notices: Path, settings: ClaimsSettings) -> None:
    found, results = read_claims(settings)
    save(companies, found)
    results.write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
