"""Build the shipped six-line quarterly study from nothing."""

import shutil

from measure import scratch_project, timed_run

from scrflow.resources import ROOT


def main() -> None:
    with scratch_project() as folder:
        shutil.copytree(ROOT / "config", folder / "config", dirs_exist_ok=True)
        timed_run("turkey-synthetic from nothing", folder, "turkey-synthetic")


if __name__ == "__main__":
    main()
