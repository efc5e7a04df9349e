"""Find the range of the calibrated capital when each year in turn is left out."""

from pathlib import Path

from scrflow.core.storage import load, save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.model import UnderwritingModel
from scrflow.studies.underwriting_risk.robustness import Range, capital_ranges


def main(model: Path, ranges: Path, seed: int) -> None:
    save(ranges, capital_ranges(load(model, UnderwritingModel), seed), list[Range])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
