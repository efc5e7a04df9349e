"""Time and memory at ten times the draws, lines or periods."""

import shutil

import yaml
from measure import run_parts, scratch_project, timed_run, write_study
from synthetic_market import synthetic_market, table_study

from scrflow.core.resources import ROOT

CAPITAL = ("--", "results/one/capital.csv")
DRAWS = (1_000_000, 10_000_000)


def draws() -> None:
    """Only the simulation and its measures run anew."""
    with scratch_project(one=table_study(methods="calibrated", draws=1000)) as folder:
        synthetic_market().to_csv(folder / "data.csv", index=False)
        timed_run("Fitting six lines", folder, *CAPITAL)
        for count in DRAWS:
            write_study(folder, "one", table_study(methods="calibrated", draws=count))
            timed_run(f"{count:,} draws", folder, *CAPITAL)


def other_kinds() -> None:
    for name in ("hobek2016", "bermudez2013", "usta2016"):
        study = yaml.safe_load((ROOT / f"config/studies/{name}.yaml").read_text(encoding="utf-8"))
        with scratch_project() as folder:
            shutil.copytree(ROOT / "resources/examples", folder / "resources/examples")
            for count in DRAWS:
                write_study(folder, "one", study | {"draws": count})
                timed_run(f"{name}, {count:,} draws", folder, *CAPITAL)


def data() -> None:
    for methods in ("calibrated", "hybrid"):
        for lines, quarters in ((3, 24), (30, 24), (3, 240)):
            with scratch_project(one=table_study(methods=methods)) as folder:
                synthetic_market(1, lines, quarters).to_csv(folder / "data.csv", index=False)
                timed_run(f"{methods}, {lines} lines of {quarters} quarters", folder)


if __name__ == "__main__":
    run_parts(draws, other_kinds, data)
