"""Read a study's data in one process, without the workflow's caches."""

from pathlib import Path
from tempfile import TemporaryDirectory

from scrflow.ingest.panel import Panel, build_panel
from scrflow.ingest.readers import read_source
from scrflow.settings.panel_study import PanelStudy


def read_panel(study: PanelStudy) -> Panel:
    with TemporaryDirectory() as folder:
        paths = study.panel_data.files.paths
        if study.panel_data.generate:
            from scrflow.synthetic.generators import generate

            generate(study.panel_data.generate, Path(folder))
            paths = sorted(Path(folder).iterdir())
        extracts = [read_source(path, study.for_reader()) for path in paths]
    return build_panel(extracts, study.for_panel())
