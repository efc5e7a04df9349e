"""A run that was cut short recovers by itself, and ends in the bytes of an undisturbed one."""

import os
import signal
import subprocess
import sys
import time

import pytest

from support import QUICK, differing, result_bytes, scrflow, synthetic_panel, write_study

pytestmark = [pytest.mark.workflow, pytest.mark.xdist_group("faults")]


def project(folder):
    synthetic_panel(["Fire"], periods=12, freq="Y").to_csv(folder / "data.csv", index=False)
    write_study(folder, data={"source": "table", "path": "data.csv"}, methods="calibrated", **QUICK)
    return folder


def started(folder, log):
    """A run, once it is at the job that writes this log."""
    command = [sys.executable, "-m", "scrflow", "run", "-d", folder]
    run = subprocess.Popen(
        command,
        start_new_session=True,
        # A background job inherits a deaf ear for Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while not any(folder.glob(f"results/study/logs/**/{log}.log")):
        assert run.poll() is None
        time.sleep(0.02)
    return run


def test_a_run_recovers_from_a_kill_and_from_ctrl_c(tmp_path_factory):
    calm, troubled = (project(tmp_path_factory.mktemp(name)) for name in ("calm", "troubled"))
    run = started(calm, "build_panel")
    assert "Another run is at work" in scrflow("run", "-d", calm, ok=False)
    assert run.wait() == 0

    for sign, log in ((signal.SIGKILL, "calibrated.json"), (signal.SIGINT, "draw_figures")):
        run = started(troubled, log)
        os.killpg(run.pid, sign)
        assert run.wait() != 0 and not (troubled / "results/study/report.html").exists()
        time.sleep(1)
    scrflow("run", "-d", troubled)
    assert differing(result_bytes(calm), result_bytes(troubled)) == []
