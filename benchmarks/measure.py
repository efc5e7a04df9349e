"""What the benchmarks share: scratch projects, timed runs with their peak memory, and R."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml


@dataclass(frozen=True)
class Usage:
    seconds: float
    processor_seconds: float


@contextmanager
def scratch_project(**studies: dict[str, Any]) -> Iterator[Path]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "config" / "studies").mkdir(parents=True)
        for study, settings in studies.items():
            write_study(folder, study, settings)
        yield folder


def write_study(folder: Path, name: str, settings: dict[str, Any]) -> None:
    text = yaml.safe_dump(settings, allow_unicode=True, sort_keys=False)
    (folder / "config" / "studies" / f"{name}.yaml").write_text(text, encoding="utf-8")


def run_command(folder: Path, *arguments: str) -> list[str]:
    return [sys.executable, "-m", "scrflow", "run", "-d", str(folder), "-c", "2", *arguments]


def timed_run(label: str, folder: Path, *arguments: str, **environment: str) -> Usage:
    """Run scrflow on two cores; print the time and the memory of its largest process."""
    command = run_command(folder, *arguments)
    start = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=os.environ | environment
    ) as process:
        said = process.stderr.read().decode() if process.stderr else ""
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"{label} failed:\n{said}")
    kibibytes = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    print(f"{label}: {seconds:.1f} s, largest job {kibibytes / 1024:.0f} MB", flush=True)
    return Usage(seconds, usage.ru_utime + usage.ru_stime)


def processor_time(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def ask_r(script: str, **request: Any) -> dict[str, Any]:
    command = ["Rscript", str(Path(__file__).with_name(script))]
    return json.loads(subprocess.check_output(command, input=json.dumps(request), text=True))


def run_parts(*parts: Callable[[], None]) -> None:
    """Those named on the command line, or all."""
    known = {part.__name__: part for part in parts}
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"There is no part {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    for name in sys.argv[1:] or known:
        known[name]()
