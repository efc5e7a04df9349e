"""Call a script's `main` with a job's named files and settings, and keep its log."""

import json
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from scrflow.errors import ScrflowError

Settings = dict[str, Any]
# `scrflow run` picks the lines that start so out of the workflow's output.
ERROR_PREFIX = "scrflow error: "


def run_job(main: Callable[..., None], job: Any) -> None:
    """An input named `after` only orders the jobs, and `main` does not get it."""
    arguments: dict[str, Any] = {
        name: Path(files) if isinstance(files, str) else [Path(file) for file in files]
        for name, files in (*job.input.items(), *job.output.items())
        if name != "after"
    }
    if (settings := job.params.get("settings")) is not None:
        arguments["settings"] = settings
    log_path, failure = Path(job.log[0]), None
    with log_path.open("w", encoding="utf-8") as log, redirect_stdout(log), redirect_stderr(log):
        print(f"{job.rule} {json.dumps(settings, ensure_ascii=False)}")
        try:
            main(**arguments)
        except ScrflowError as error:
            print(failure := str(error))
        except OSError as error:
            traceback.print_exc()
            failure = f"{error}. Check that the disk has room and the folder can be written to."
        except Exception as error:
            traceback.print_exc()
            failure = f"{job.rule} failed unexpectedly ({error!r}). Please report {log_path}."
    if failure:
        study = job.wildcards.get("study")
        for line in failure.splitlines():
            print(f"{ERROR_PREFIX}{f'{study}: ' if study else ''}{line}", file=sys.stderr)
        sys.exit(1)
