"""Fit each entity's premium and reserve risks, and the vine that joins them."""

from pathlib import Path

from scrflow.core.storage import load, read_csv, save
from scrflow.pipeline.jobs import run_job
from scrflow.studies.underwriting_risk.fitting import fit
from scrflow.studies.underwriting_risk.model import Companies
from scrflow.studies.underwriting_risk.settings import FitSettings


def main(
    companies: Path,
    panel: list[Path],
    tables: list[Path],
    model: Path,
    notices: Path,
    settings: FitSettings,
) -> None:
    loss_ratios = read_csv(panel[0]) if panel else None
    fitted, results = fit(load(companies, Companies), loss_ratios, settings)
    save(model, fitted)
    results.write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
