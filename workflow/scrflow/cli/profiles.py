"""Find the executor profile that `scrflow run --profile` names."""

import shutil
from importlib.util import find_spec
from pathlib import Path

from scrflow.core.errors import ScrflowError
from scrflow.core.resources import ROOT


def profile_options(name: str) -> list[str]:
    if name == "slurm":
        _require_slurm()
        return ["--profile", str(ROOT / "workflow" / "profiles" / name)]
    if not Path(name).is_dir():
        raise ScrflowError(
            f"There is no profile '{name}'. Give `slurm`, or a folder with a Snakemake profile."
        )
    return ["--profile", str(Path(name).resolve())]


def _require_slurm() -> None:
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise ScrflowError(
            "The profile slurm needs Snakemake's plugin for it. Install it with "
            f"`pip install -r {ROOT / 'envs' / 'requirements-slurm.txt'}`."
        )
    if not shutil.which("sbatch"):
        raise ScrflowError(
            "Slurm's sbatch is not found. Start the run on the cluster's login node."
        )
