"""The folder that holds one file per line, and the names behind its file names."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from scrflow.core.naming import file_key
from scrflow.core.storage import write_text

_parse = lru_cache(maxsize=64)(json.loads)


@dataclass(frozen=True)
class SeriesIndex:
    folder: Path
    lines: dict[str, dict[str, str]]  # {entity's key: {line's key: line's name}}

    @classmethod
    def write(cls, folder: Path, names: Mapping[str, Sequence[str]]) -> "SeriesIndex":
        lines = {
            file_key(entity): {file_key(line): line for line in own}
            for entity, own in names.items()
        }
        write_text(folder / "index.json", json.dumps(lines))
        return cls(folder, lines)

    @classmethod
    def of(cls, folder: str) -> "SeriesIndex":
        return cls(Path(folder), _parse(Path(folder, "index.json").read_bytes()))

    def series_file(self, entity_key: str, line_key: str) -> Path:
        return self.folder / entity_key / f"{line_key}.json"

    def exposure_file(self, entity_key: str) -> Path:
        return self.folder / entity_key / "exposure.json"
