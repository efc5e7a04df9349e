"""The names of those files in results/<study>/work/ that depend on the study's data."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from scrflow.core.naming import file_key
from scrflow.core.storage import write_text
from scrflow.data.sources.source_files import shown_path
from scrflow.data.synthetic.catalogue import generated_files
from scrflow.studies.common.panel_study import PanelStudy

_parse = lru_cache(maxsize=64)(json.loads)


def source_paths(name: str, study: PanelStudy) -> dict[str, Path]:
    """Each source file, under the name of its extract."""
    if study.generator:
        folder = Path("results", name, "synthetic")
        return {file_key(file): folder / file for file in generated_files(study.generator)}
    return {file_key(shown_path(path)): path for path in study.panel_data.files.paths}


def write_series_index(folder: Path, names: Mapping[str, Sequence[str]]) -> None:
    """`names` are each entity's lines."""
    keys = {
        file_key(entity): {file_key(line): line for line in lines}
        for entity, lines in names.items()
    }
    write_text(folder / "index.json", json.dumps(keys))


def read_series_index(folder: str) -> dict[str, dict[str, str]]:
    """{entity's key: {line's key: line's name}}."""
    return _parse(Path(folder, "index.json").read_bytes())
