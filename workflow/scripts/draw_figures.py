"""Draw a study's figures from its stored results."""

import json
from pathlib import Path

from pydantic import JsonValue

from scrflow.core.notices import Notice
from scrflow.core.storage import load, read_tables, save
from scrflow.pipeline.jobs import run_job, with_types
from scrflow.report.document import Picture
from scrflow.report.gallery import Gallery
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.results import StudyResults
from scrflow.studies.common.study import FigureSettings


def main(
    tables: list[Path],
    models: list[Path],
    notices: list[Path],
    folder: Path,
    catalogue: Path,
    kind: str,
    settings: JsonValue,
    figures: FigureSettings,
    synthetic: bool,
    threads: int,
) -> None:
    stored = {
        path.relative_to(folder.parent).as_posix(): json.loads(path.read_bytes()) for path in models
    }
    draw = kind_module(kind, "figures").drawings
    typed = with_types(draw, settings=settings)["settings"]
    noticed = [notice for path in notices for notice in load(path, list[Notice])]
    drawings = draw(StudyResults(read_tables(tables), noticed, stored), typed)
    pictures = Gallery(drawings, synthetic, typed.language).save(
        folder, figures.formats, figures.dpi, threads
    )
    save(catalogue, pictures, list[Picture])


if __name__ == "__main__":
    run_job(main, globals()["snakemake"])
