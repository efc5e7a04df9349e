"""The workflow on a real Slurm, whose results must equal a local run's byte for byte."""

import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from measure import scratch_project, timed_run
from slurm_node import can_start, slurm_node
from synthetic_market import synthetic_market, table_study

from scrflow.core.resources import ROOT

# The private node keeps no accounts.
ON_SLURM = ("--profile", "slurm", "--", "--slurm-status-command", "squeue", "--slurm-no-account")
OTHER_KINDS = ("made-up-insurer", "hobek2016", "spain-synthetic", "usta2016", "dahamani2016")


def result_bytes(folder: Path) -> dict[Path, bytes]:
    return {
        path.relative_to(folder): path.read_bytes()
        for path in (folder / "results").rglob("*")
        if path.is_file() and not {"logs", ".logs", ".snakemake_timestamp"} & set(path.parts)
    }


def submitted_jobs() -> int:
    return len(subprocess.check_output(["squeue", "--noheader", "--states=all"]).splitlines())


def main() -> None:
    if not (can_start() and find_spec("snakemake_executor_plugin_slurm")):
        print("The cluster run needs root, slurm-wlm and munge, and envs/requirements-slurm.txt.")
        return
    table, study = synthetic_market(lines=3), table_study()
    with scratch_project(one=study) as local, scratch_project(one=study) as cluster, slurm_node():
        for folder in (local, cluster):
            shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
            for name in OTHER_KINDS:
                shutil.copy(ROOT / f"config/studies/{name}.yaml", folder / "config/studies")
        for label in ("A study of each kind", "One line restated"):
            before = submitted_jobs()
            for folder, place, options in ((local, "locally", ()), (cluster, "on Slurm", ON_SLURM)):
                table.to_csv(folder / "data.csv", index=False)
                timed_run(f"{label}, {place}", folder, *options)
            ours, theirs = result_bytes(local), result_bytes(cluster)
            if differing := [str(n) for n in ours | theirs if ours.get(n) != theirs.get(n)]:
                sys.exit(f"These files differ: {', '.join(differing)}")
            print(f"  {submitted_jobs() - before} Slurm jobs; all {len(ours)} files are equal")
            table.loc[len(table) - 1, "incurred_losses"] += 20


if __name__ == "__main__":
    main()
