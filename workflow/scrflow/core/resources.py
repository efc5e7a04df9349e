"""The files that ship with scrflow, in a checkout or inside the installed package."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "_bundle" if (PACKAGE / "_bundle").is_dir() else PACKAGE.parents[1]


def resource_path(name: str) -> Path:
    return ROOT / "resources" / name


@cache
def read_resource(name: str) -> Any:
    """The content of a YAML file under resources/. It is shared: do not change it."""
    text = resource_path(name).read_text(encoding="utf-8")
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
