"""The smallest project that has a checkpoint, and ways to run and disturb it."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from support import CHECKOUT, QUICK, result_bytes, synthetic_panel, write_study

SCRFLOW = [sys.executable, "-m", "scrflow", "run", "--cores", "1"]
SNAKEMAKE = [sys.executable, "-m", "snakemake", "-s", str(CHECKOUT / "Snakefile"), "--cores", "1"]
# Its name has letters that neither ASCII nor Windows' western code page has.
LINE = "Yangın ve Doğal Afetler"
DATA = {"source": "table", "path": "data.csv"}
STUDY = QUICK | {"data": DATA, "methods": "calibrated"}
# Refused by the checkpoint's job, and not before.
MISSPELT = {"scenarios": {"ceded": {"quota_share": {"Yangn ve Doğal Afetler": 0.3}}}}
# Every Python process of a run reads this first.
KILLER = """
import os, signal, sys

def watch(event, arguments, in_the_job=[]):
    if event == "compile" and str(arguments[1]).endswith(".{rule}.py"):
        in_the_job.append(True)
    elif event == "os.rename" and in_the_job and ".partial-" in str(arguments[0]):
        os.kill(os.getpid(), signal.SIGKILL)

sys.addaudithook(watch)
"""


def write_data(folder, edition=0, lines=(LINE,)):
    panel = synthetic_panel(lines, periods=12, freq="Y", seed=edition)
    reserves = 900 + 50 * np.sin(np.arange(len(panel)))
    panel.assign(expenses=100, outstanding_claims=reserves).to_csv(folder / "data.csv", index=False)


def write_project(folder, edition=0):
    write_study(folder, **STUDY)
    write_data(folder, edition)
    return folder


def run(folder, *options, command=SCRFLOW, **variables):
    """The finished process, with all that it said in `stdout`."""
    return subprocess.run(
        [*command, *options],
        cwd=folder,
        env=os.environ | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def succeed(folder, *options, **how):
    done = run(folder, *options, **how)
    assert done.returncode == 0, done.stdout
    return done.stdout


def fail(folder, *options, **how):
    done = run(folder, *options, **how)
    assert done.returncode != 0 and "Traceback" not in done.stdout, done.stdout
    return done.stdout


def clean_build(folder, scratch):
    """The results of the same files in a folder that has seen no run."""
    shutil.copytree(folder, scratch, ignore=shutil.ignore_patterns("results", ".snakemake"))
    succeed(scratch)
    return result_bytes(scratch)


def linked_studies(folder):
    index = folder / "results/index.html"
    page = index.read_text(encoding="utf-8") if index.exists() else ""
    return {path.name for path in folder.glob("results/*") if f"{path.name}/report.html" in page}


@contextmanager
def running(folder, **variables):
    """A run in a process group of its own, whose `stdout` has all that Snakemake says."""
    with subprocess.Popen(
        [*SCRFLOW, "--verbose"],
        cwd=folder,
        env=os.environ | variables,
        start_new_session=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:
        yield process
        process.said = process.stdout.read()


def wait_for_job(process, rule):
    """Until Snakemake announces a job of this rule, or ends."""
    for line in process.stdout:
        if line.rstrip().endswith(f" {rule}:"):
            return


def run_and_kill_a_job(folder, rule):
    """As the system does when memory runs out: here, with its first file not yet in place."""
    with TemporaryDirectory() as site:
        Path(site, "sitecustomize.py").write_text(KILLER.format(rule=rule))
        path = os.pathsep.join(filter(None, [site, os.getenv("PYTHONPATH")]))
        return run(folder, PYTHONPATH=path)
