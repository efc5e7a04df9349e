"""Forked jobs and helpers behave as processes of their own would."""

import multiprocessing
import os
import socket
import subprocess
import sys
import time
from functools import partial

import pytest

from scrflow.cli.profiles import profile_options
from scrflow.core.errors import ScrflowError
from scrflow.core.processes import run_in_processes
from scrflow.pipeline.forking.launch import client_command
from scrflow.pipeline.launching import run_script, was_killed

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked on Linux only")


@pytest.fixture(scope="module")
def prefix():
    # The tests' own setting of one thread must not hide the server's.
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OMP_NUM_THREADS", "4")
        return client_command()


def job(prefix, folder, work, imports="import os, time"):
    script = folder / "a job.py"
    script.write_text(f"{imports}\nif __name__ == '__main__':\n    {work}\n")
    return subprocess.Popen(
        [sys.executable, *prefix, script],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


@on_linux
@pytest.mark.parametrize(
    ("work", "code", "output"),
    [
        ("print('fine')", 0, "fine"),
        ("raise SystemExit(1)", 1, ""),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("os.kill(os.getpid(), 9)", -9, ""),
    ],
)
def test_a_forked_job_gives_its_output_and_outcome(prefix, tmp_path, work, code, output):
    with job(prefix, tmp_path, work) as process:
        assert output in process.stdout.read() and process.wait() == code


@on_linux
@pytest.mark.parametrize("may_fork", [True, False])
@pytest.mark.parametrize(("end", "killed"), [("os.kill(os.getpid(), 9)", True), ("1 / 0", False)])
def test_a_killed_job_is_told_from_one_that_failed(tmp_path, may_fork, end, killed):
    (script := tmp_path / "job.py").write_text(f"import os\nif __name__ == '__main__': {end}")
    status = run_script(str(script), may_fork=may_fork)
    assert status != 0 and was_killed(status) == killed


@on_linux
def test_a_failed_import_fails_its_job_alone(prefix, tmp_path):
    for imports, code in (("import no_such_module", 1), ("import os", 0)):
        with job(prefix, tmp_path, "pass", imports) as process:
            assert ("no_such_module" in process.stdout.read(), process.wait()) == (bool(code), code)


@on_linux
def test_stopping_the_client_stops_the_job(prefix, tmp_path):
    with job(
        prefix, tmp_path, "print(os.getpid(), flush=True); time.sleep(60); print('on')"
    ) as process:
        assert int(process.stdout.readline()) != process.pid
        process.kill()
        assert process.stdout.read() == ""


@on_linux
def test_a_run_that_is_killed_takes_its_forked_jobs_with_it(tmp_path):
    script = tmp_path / "job.py"
    script.write_text(
        "import time\nif __name__ == '__main__':\n"
        "    print('begun', flush=True); time.sleep(60); print('went on')\n"
    )
    start = (
        "import sys; from scrflow.pipeline.launching import run_script;"
        "run_script(sys.argv[1], may_fork=True)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", start, script],
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"TMPDIR": str(tmp_path.parent)},
    ) as run:
        assert run.stdout.readline() == "begun\n"
        run.kill()
        assert run.stdout.read() == ""


@on_linux
def test_without_the_server_the_job_runs_by_itself(prefix, tmp_path):
    with socket.socket(socket.AF_UNIX) as gone:
        gone.bind(address := str(tmp_path / "s"))
    with job([*prefix[:-1], address], tmp_path, "print(os.getpid())") as process:
        assert int(process.stdout.read()) == process.pid


@on_linux
def test_a_forked_job_computes_on_one_thread(prefix, tmp_path):
    work = "a = numpy.ones((500, 500)); a @ a; print(len(os.listdir('/proc/self/task')))"
    with job(prefix, tmp_path, work, "import os, numpy") as process:
        assert process.stdout.read() == "1\n"


def test_helpers_share_the_tasks_and_an_error_of_theirs_is_raised(tmp_path):
    def sign(number):
        (tmp_path / str(number)).write_text(str(os.getpid()))

    run_in_processes([partial(sign, number) for number in range(7)], 3)
    signatures = [(tmp_path / str(number)).read_text() for number in range(7)]
    assert len(set(signatures)) == 3
    with pytest.raises(FileNotFoundError):
        run_in_processes([partial(sign, 0), partial(sign, "no/folder")], 2)


def test_helpers_stop_when_their_job_fails(tmp_path):
    def late():
        time.sleep(30)
        (tmp_path / "late").touch()

    with pytest.raises(FileNotFoundError):
        run_in_processes([(tmp_path / "absent").unlink, late], 2)
    assert not multiprocessing.active_children() and not (tmp_path / "late").exists()


def test_a_profile_that_cannot_work_is_refused_with_its_mend(here, monkeypatch):
    with pytest.raises(ScrflowError, match="no profile 'slrum'"):
        profile_options("slrum")
    monkeypatch.setattr("scrflow.cli.profiles.find_spec", lambda name: None)
    with pytest.raises(ScrflowError, match=r"pip install -r .*requirements-slurm\.txt"):
        profile_options("slurm")
