"""Jobs in workers, and a job's helpers, behave as processes of their own would."""

import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import psutil
import pytest

from scrflow.cli.profiles import profile_options
from scrflow.core.errors import ScrflowError
from scrflow.core.processes import run_in_processes
from scrflow.pipeline.cluster import why_ended
from scrflow.pipeline.launching import Workers, was_killed


@pytest.fixture
def workers():
    yield (started := Workers())
    started.stop()


@pytest.fixture
def job(workers, tmp_path, capfd):
    """Runs the code as a job, and gives its exit status and all that it said."""

    def run(code):
        script = tmp_path / "a job's yangın.py"
        script.write_text(f"import os, sys\n{code}\n")
        return workers.run(str(script)), "".join(capfd.readouterr())

    return run


@pytest.mark.parametrize("alone", ["", "1"])
@pytest.mark.parametrize(
    ("code", "status", "output"),
    [
        ("print('fine', end='')", 0, "fine"),
        ("raise SystemExit(1)", 1, ""),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("import no_such_module", 1, "no_such_module"),
        ("os.kill(os.getpid(), 9)", -9, ""),
    ],
)
def test_a_job_gives_its_output_and_outcome_and_harms_no_other(
    job, monkeypatch, alone, code, status, output
):
    monkeypatch.setenv("SCRFLOW_NO_FORK", alone)
    ended, said = job(code)
    assert ended == status and output in said and was_killed(ended) == (status == -9)
    assert job("print('next')") == (0, "next\n")


def test_jobs_share_a_worker_but_not_its_search_path_unless_told_to_run_alone(job, monkeypatch):
    code = "print(os.getpid(), len(sys.path)); sys.path.append('more')"
    assert job(code) == job(code)
    monkeypatch.setenv("SCRFLOW_NO_FORK", "1")
    assert job(code) != job(code)


def test_a_worker_that_dies_between_jobs_fails_none(job):
    worker = psutil.Process(int(job("print(os.getpid())")[1]))
    worker.kill()
    while worker.status() != psutil.STATUS_ZOMBIE or worker.num_threads() > 1:
        time.sleep(0.01)
    assert job("pass") == (0, "")


def test_a_job_cannot_read_what_the_run_tells_its_worker(job):
    assert job("print(repr(sys.stdin.read()))") == (0, "''\n")


def test_jobs_at_once_get_a_worker_each(workers, tmp_path):
    """Each waits until the other has begun."""
    script = tmp_path / "job.py"
    script.write_text(
        "import os, pathlib\n"
        "folder = pathlib.Path(__file__).parent\n"
        "(folder / f'{os.getpid()}.begun').touch()\n"
        "while len(list(folder.glob('*.begun'))) < 2: pass\n"
    )
    workers.prepare(1)
    with ThreadPoolExecutor() as threads:
        assert list(threads.map(workers.run, [str(script)] * 2, timeout=120)) == [0, 0]


def test_a_run_that_is_killed_takes_its_jobs_with_it(tmp_path):
    script = tmp_path / "job.py"
    script.write_text(
        "import sys, time\n"
        "print('begun', file=sys.stderr); time.sleep(60); print('went on', file=sys.stderr)\n"
    )
    start = "import sys; from scrflow.pipeline.launching import Workers; Workers().run(sys.argv[1])"
    command = [sys.executable, "-c", start, script]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        assert run.stderr.readline() == "begun\n"
        run.kill()
        assert run.stderr.read() == ""


def test_a_job_computes_on_one_thread(job, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    pools = "{pool['num_threads'] for pool in threadpoolctl.threadpool_info()}"
    assert job(f"import numpy, threadpoolctl; print({pools})") == (0, "{1}\n")


@pytest.mark.parametrize(
    ("state", "mend"),
    [("CANCELLED", "Run again"), ("TIMEOUT", "fit_vine:runtime"), ("OUT_OF_MEMORY", "vine:mem_mb")],
)
def test_a_job_that_slurm_ends_is_named_with_its_mend(state, mend):
    message = "SLURM-job '7' failed, SLURM status is: '{}'. "
    assert mend in why_ended(["fit_vine"], message.format(state))
    assert why_ended(["fit_vine"], message.format("FAILED")) is None


def test_helpers_share_the_tasks_and_an_error_of_theirs_is_raised(tmp_path):
    def sign(number):
        (tmp_path / str(number)).write_text(str(os.getpid()))

    run_in_processes([partial(sign, number) for number in range(7)], 3)
    signatures = [(tmp_path / str(number)).read_text() for number in range(7)]
    assert len(set(signatures)) == 3
    with pytest.raises(FileNotFoundError):
        run_in_processes([partial(sign, 0), partial(sign, "no/folder")], 2)


def test_a_slow_task_holds_up_no_other(tmp_path):
    def wait_for_the_others():
        deadline = time.monotonic() + 30
        while len(list(tmp_path.iterdir())) < 5:
            assert time.monotonic() < deadline
            time.sleep(0.01)

    run_in_processes([wait_for_the_others, *((tmp_path / name).touch for name in "abcde")], 2)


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
