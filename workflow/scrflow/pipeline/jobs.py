"""Call a script's `main` with a job's named files and settings, and keep its log."""

import gc
import json
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

from scrflow.errors import MEMORY_ADVICE, ScrflowError, disk_advice, tell_error
from scrflow.pipeline.left_out import require_modelled, write_left_out

Settings = dict[str, Any]


def run_job(main: Callable[..., None], job: Any, *, entity_apart: bool = False) -> None:
    """An input named `after` only orders the jobs, and `main` does not get it.

    With `entity_apart`, unusable input leaves out the job's entity instead of stopping the study.
    """
    # Spares the collector the imported libraries, which it would search at every pass and at exit.
    gc.freeze()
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
            if entity_apart:
                _run_apart(partial(main, **arguments), job)
            else:
                main(**arguments)
        except ScrflowError as error:
            print(failure := str(error))
        except OSError as error:
            traceback.print_exc()
            failure = disk_advice(error)
        except MemoryError:
            traceback.print_exc()
            failure = f"{job.rule} ran out of memory. {MEMORY_ADVICE}"
        except Exception as error:
            traceback.print_exc()
            failure = f"{job.rule} failed unexpectedly ({error!r}). Please report {log_path}."
    if failure:
        tell_error(failure, job.wildcards.get("study"))
        sys.exit(1)


def _run_apart(work: Callable[[], None], job: Any) -> None:
    try:
        require_modelled(map(Path, job.input))
        work()
    except ScrflowError as error:
        print(error)
        write_left_out(map(Path, job.output), str(error))
