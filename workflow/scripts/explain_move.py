"""Split the move since a study's earlier result by cause."""

from pathlib import Path

from scrflow.pipeline.jobs import run_job
from scrflow.report.document import Provenance
from scrflow.studies.common.move import explain_move
from scrflow.studies.common.stored_result import StoredResult


def main(current: list[Path], tables: list[Path], notices: Path, provenance: Provenance) -> None:
    before = StoredResult.read(Path(provenance["settings"]["earlier"]).expanduser())
    explain_move(before, StoredResult.of_files(provenance, current)).write(tables, notices)


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
