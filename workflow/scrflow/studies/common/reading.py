"""Read a study's data in one process, without the workflow's caches."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from scrflow.data.panel.build import Panel, build_panel
from scrflow.data.sources.registry import read_source
from scrflow.studies.common.panel_study import PanelStudy


@dataclass(frozen=True)
class StudyData:
    """What the steps before a fit leave for it: the panel, and the folder of synthetic files."""

    panel: pd.DataFrame | None
    generated: Path


@contextmanager
def generated_folder(generator: str | None) -> Iterator[Path]:
    """A temporary folder with the generator's files."""
    with TemporaryDirectory() as folder:
        if generator:
            # Seconds of imports that real data does without.
            from scrflow.data.synthetic.generators import generate

            generate(generator, Path(folder))
        yield Path(folder)


def read_panel(study: PanelStudy) -> Panel:
    with generated_folder(study.generator) as folder:
        paths = sorted(folder.iterdir()) if study.generator else study.panel_data.source_paths()
        extracts = [read_source(path, study.for_reader()) for path in paths]
    return build_panel(extracts, study.for_panel())
