"""The workflow on a real Slurm, whose results must equal a local run's byte for byte."""

import shutil
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import yaml
from measure import run_command, scratch_project, timed_run
from slurm_node import can_start, slurm_node
from synthetic_market import synthetic_market, table_study

from scrflow.core.resources import ROOT
from scrflow.studies.registry import KINDS

# The private node keeps no accounts.
ON_SLURM = ("--profile", "slurm", "--", "--slurm-status-command", "squeue", "--slurm-no-account")
OTHER_KINDS = (
    "made-up-insurer",
    "hobek2016",
    "spain-synthetic",
    "usta2016",
    "dahamani2016",
    "us-insurer",
)
# The plugin names a job's rule in its comment.
CANCELLED_RULE = "assess_robustness"


def add_other_kinds(folder: Path) -> None:
    shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
    for name in OTHER_KINDS:
        shutil.copy(ROOT / f"config/studies/{name}.yaml", folder / "config/studies")
    studies = [yaml.safe_load(file.read_bytes()) for file in folder.glob("config/studies/*")]
    if missing := set(KINDS) - {study["model"] for study in studies}:
        sys.exit(f"Add a study of {', '.join(missing)} to OTHER_KINDS.")


def name_as_earlier(folder: Path) -> None:
    """So that the next runs explain their move too."""
    shutil.copytree(folder / "results/one", folder / "earlier")
    with (folder / "config/studies/one.yaml").open("a", encoding="utf-8") as study:
        study.write("earlier: earlier\n")


def result_bytes(folder: Path) -> dict[Path, bytes]:
    return {
        path.relative_to(folder): path.read_bytes()
        for path in (folder / "results").rglob("*")
        if path.is_file() and not {"logs", ".logs", ".snakemake_timestamp"} & set(path.parts)
    }


def slurm_jobs(states: str) -> dict[str, str]:
    """The comment of each job, by its number."""
    command = ["squeue", "--noheader", f"--states={states}", "--format=%i %k"]
    lines = subprocess.check_output(command, text=True).splitlines()
    return dict(line.split(" ", 1) for line in lines)


def compare(label: str, local: Path, cluster: Path) -> None:
    before = len(slurm_jobs("all"))
    timed_run(f"{label}, locally", local)
    timed_run(f"{label}, on Slurm", cluster, *ON_SLURM)
    ours, theirs = result_bytes(local), result_bytes(cluster)
    if differing := [str(name) for name in ours | theirs if ours.get(name) != theirs.get(name)]:
        sys.exit(f"These files differ: {', '.join(differing)}")
    print(f"  {len(slurm_jobs('all')) - before} Slurm jobs; all {len(ours)} files are equal")


def run_and_cancel_a_job(cluster: Path) -> None:
    command = run_command(cluster, *ON_SLURM)
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as run:
        while run.poll() is None:
            running = slurm_jobs("running")
            if chosen := [job for job, comment in running.items() if CANCELLED_RULE in comment]:
                subprocess.run(["scancel", chosen[0]], check=True)
                break
            time.sleep(0.5)
        said = run.communicate()[0].decode()
    errors = [line for line in said.splitlines() if line.startswith("Error:")]
    if run.returncode == 0 or CANCELLED_RULE not in "".join(errors):
        sys.exit(f"The run did not report its cancelled job:\n{said}")
    if "one/report.html" in (cluster / "results/index.html").read_text(encoding="utf-8"):
        sys.exit("The index still links the report of the study whose job was cancelled.")
    print("A job cancelled with scancel:", *errors, sep="\n  ")


def main() -> None:
    if not (can_start() and find_spec("snakemake_executor_plugin_slurm")):
        print("The cluster run needs root, slurm-wlm and munge, and envs/requirements-slurm.txt.")
        return
    table, study = synthetic_market(lines=3), table_study()
    with scratch_project(one=study) as local, scratch_project(one=study) as cluster, slurm_node():

        def restate_a_line() -> None:
            table.loc[len(table) - 1, "incurred_losses"] += 20
            for folder in (local, cluster):
                table.to_csv(folder / "data.csv", index=False)

        for folder in (local, cluster):
            add_other_kinds(folder)
            table.to_csv(folder / "data.csv", index=False)
        compare("A study of each kind", local, cluster)
        for folder in (local, cluster):
            name_as_earlier(folder)
        restate_a_line()
        compare("One line restated", local, cluster)
        restate_a_line()
        run_and_cancel_a_job(cluster)
        compare("The run after that", local, cluster)


if __name__ == "__main__":
    main()
