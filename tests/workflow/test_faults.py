"""A run that was cut short recovers by itself, and ends in the bytes of an undisturbed one."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import QUICK, differing, result_bytes, scrflow, synthetic_panel, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("faults")]
RUN = [sys.executable, "-m", "scrflow", "run", "-d"]
# Runs as the root of a private namespace, where it can mount a disk of its own and enlarge it.
ON_A_SMALL_DISK = """
disk=$1 project=$2 size=$3; shift 3
mount -t tmpfs -o size="$size" tmpfs "$disk" && cp -r "$project"/. "$disk" || exit 99
"$@" "$disk" && exit 98
mount -o remount,size=100m "$disk" && "$@" "$disk" && cp -r "$disk/results" "$project"
"""


def project(folder):
    synthetic_panel(["Fire"], periods=12, freq="Y").to_csv(folder / "data.csv", index=False)
    write_study(folder, data={"source": "table", "path": "data.csv"}, methods="calibrated", **QUICK)
    return folder


def started(folder, log):
    """A run, once it is at the job that writes this log."""
    run = subprocess.Popen(
        [*RUN, folder],
        start_new_session=True,
        # A background job inherits a deaf ear for Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while not any(folder.glob(f"results/study/logs/**/{log}.log")):
        assert run.poll() is None
        time.sleep(0.01)
    return run


def inputs_of(folder):
    files = (folder / "data.csv", folder / "config/studies/study.yaml")
    return [(file.read_bytes(), file.stat().st_mtime_ns) for file in files]


@pytest.fixture(scope="module")
def calm(tmp_path_factory):
    """Each job in an interpreter of its own, where the runs below fork theirs."""
    folder = project(tmp_path_factory.mktemp("calm"))
    subprocess.run([*RUN, folder], env=os.environ | {"SCRFLOW_NO_FORK": "1"}, check=True)
    return result_bytes(folder)


def test_a_second_run_is_refused_and_the_first_leaves_its_inputs_alone(calm, tmp_path):
    before = inputs_of(project(tmp_path))
    run = started(tmp_path, "build_panel")
    # Held still, so that it cannot end before the second has started.
    os.killpg(run.pid, signal.SIGSTOP)
    try:
        assert "Another run is at work" in scrflow("run", "-d", tmp_path, ok=False)
    finally:
        os.killpg(run.pid, signal.SIGCONT)
    assert run.wait() == 0
    assert differing(calm, result_bytes(tmp_path)) == [] and inputs_of(tmp_path) == before


def test_a_run_recovers_from_a_kill_and_from_ctrl_c(calm, tmp_path):
    project(tmp_path)
    for sign, log in ((signal.SIGKILL, "calibrated.json"), (signal.SIGINT, "draw_figures")):
        run = started(tmp_path, log)
        os.killpg(run.pid, sign)
        assert run.wait() != 0 and not (tmp_path / "results/study/report.html").exists()
        time.sleep(1)
    scrflow("run", "-d", tmp_path)
    assert differing(calm, result_bytes(tmp_path)) == []


@pytest.mark.parametrize("size", ["120k", "700k"], ids=["early", "late"])
def test_a_run_recovers_from_a_full_disk(calm, tmp_path_factory, size):
    folder, disk = project(tmp_path_factory.mktemp("project")), tmp_path_factory.mktemp("disk")
    private = ["unshare", "--map-root-user", "--mount"]
    mount = [*private, "mount", "-t", "tmpfs", "tmpfs", disk]
    if not shutil.which("unshare") or subprocess.run(mount, check=False).returncode:
        pytest.skip("this system does not let the test mount a small disk of its own")
    command = [*private, "sh", "-c", ON_A_SMALL_DISK, "sh", disk, folder, size, *RUN]
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=600)
    assert done.returncode == 0, done.stderr
    assert "room" in done.stderr and "Traceback" not in done.stderr
    assert differing(calm, result_bytes(folder)) == []


def test_an_input_among_the_studys_own_results_is_refused(tmp_path):
    data = Path("results/study/panel.csv")
    (tmp_path / data).parent.mkdir(parents=True)
    (tmp_path / data).write_text("mine")
    write_study(tmp_path, data={"source": "table", "path": str(data)})
    assert "a run overwrites and deletes" in scrflow("run", "-d", tmp_path, ok=False)
    assert (tmp_path / data).read_text() == "mine"


def test_too_many_draws_are_refused_before_any_job(tmp_path):
    write_study(project(tmp_path), data={"source": "table", "path": "data.csv"}, draws=10**8 + 1)
    assert "`draws`" in scrflow("run", "-d", tmp_path, ok=False)
    assert not (tmp_path / "results").exists()


def test_too_many_lines_are_refused_before_any_fit(tmp_path):
    project(tmp_path)
    synthetic_panel([f"Line {n}" for n in range(31)]).to_csv(tmp_path / "data.csv", index=False)
    assert "31 lines, and the limit is 30" in scrflow("run", "-d", tmp_path, ok=False)
    assert not (tmp_path / "results/study/models").exists()
