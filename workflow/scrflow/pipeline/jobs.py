"""Call a script's `main` with a job's named files and parameters, and keep its log."""

import gc
import json
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from functools import partial
from inspect import getfullargspec
from pathlib import Path
from typing import Any, get_type_hints

from pydantic import TypeAdapter

from scrflow.core.errors import MEMORY_ADVICE, ScrflowError, disk_advice, tell_error
from scrflow.core.phrases import reason_of
from scrflow.pipeline.left_out import require_modelled, write_left_out

# These order a job or make it rerun, and mean nothing to its script.
TRIGGERS = ("after", "checksums", "code")


def with_types(function: Callable[..., object], **plain: object) -> dict[str, Any]:
    """Arguments that travelled as JSON, as the types that the function declares."""
    types = get_type_hints(function)
    return {name: TypeAdapter(types[name]).validate_python(value) for name, value in plain.items()}


def run_job(main: Callable[..., None], job: Any, *, entity_apart: bool = False) -> None:
    """`main` gets the rule's files and `threads` as far as it names them, and all its parameters.

    With `entity_apart`, unusable input leaves out the job's entity instead of stopping the study.
    """
    # Spares the collector the imported libraries, which it would search at every pass and at exit.
    gc.freeze()
    parameters = {name: value for name, value in job.params.items() if name not in TRIGGERS}
    log_path, failure = Path(job.log[0]), None
    with log_path.open("w", encoding="utf-8") as log, redirect_stdout(log), redirect_stderr(log):
        print(f"{job.rule} {json.dumps(parameters, ensure_ascii=False)}")
        try:
            work = partial(main, **_files_for(main, job), **with_types(main, **parameters))
            if entity_apart:
                _run_apart(work, job)
            else:
                work()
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


def _files_for(main: Callable[..., None], job: Any) -> dict[str, object]:
    files: dict[str, object] = {
        name: Path(named) if isinstance(named, str) else [Path(file) for file in named]
        for name, named in (*job.input.items(), *job.output.items())
        if name not in TRIGGERS
    }
    signature = getfullargspec(main)
    if signature.varkw:
        return files
    offered = files | {"threads": job.threads}
    return {name: value for name, value in offered.items() if name in signature.args}


def _run_apart(work: Callable[[], None], job: Any) -> None:
    try:
        require_modelled(map(Path, job.input))
        work()
    except ScrflowError as error:
        print(error)
        write_left_out(map(Path, job.output), reason_of(error))
