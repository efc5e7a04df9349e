"""The variables that let Snakemake start wherever the command does."""

import os
from pathlib import Path
from tempfile import TemporaryFile

from platformdirs import user_cache_path


def workflow_environment() -> dict[str, str]:
    # Its output is read as UTF-8, whatever this system's own encoding.
    variables = os.environ | {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}
    # Has the workflow tell which studies it loaded.
    variables["SCRFLOW_COMMAND"] = "1"
    cache = user_cache_path("snakemake", "snakemake")
    if not _can_write_in(cache / "snakemake" / "source-cache" / "snakemake-runtime-cache"):
        variables["XDG_CACHE_HOME"] = str(Path(".snakemake", "cache").absolute())
    return variables


def _can_write_in(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
