"""A run starts wherever it is installed, and without what Windows lacks."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from scrflow.core.errors import ScrflowError
from scrflow.pipeline import lock, path_lengths
from small_project import LINE, MISSPELT, STUDY, fail, succeed, write_project
from support import CHECKOUT, differing, result_bytes, write_study

pytestmark = pytest.mark.xdist_group("small_project")
# Every Python process of a run reads this first.
AS_ON_WINDOWS = """
import functools, multiprocessing, os, socket, subprocess, sys

# On Linux, these two need what is taken away below. Windows has its own forms of them.
import psutil
socket.socketpair = functools.partial(socket.socketpair, socket.AF_UNIX)

sys.modules["fcntl"] = None
del os.fork, socket.AF_UNIX, socket.send_fds
del multiprocessing.context._concrete_contexts["fork"]
start = subprocess.Popen.__init__

def start_without_posix(self, command, *arguments, **options):
    assert not options.get("pass_fds") and not options.get("shell"), command
    start(self, command, *arguments, **options)

subprocess.Popen.__init__ = start_without_posix
"""
WITHOUT_LOCKS = """
import errno, fcntl

def refuse(*arguments):
    raise OSError(errno.ENOLCK, "No locks available")

fcntl.flock = refuse
"""


def customised(folder, code):
    """The search path of a Python that runs this code as it starts."""
    folder.mkdir()
    (folder / "sitecustomize.py").write_text(code)
    return str(folder)


def install(folder):
    """A copy of the checkout with an environment, as make leaves it. Returns its Python."""
    for part in ("workflow", "resources", "config", "envs"):
        shutil.copytree(CHECKOUT / part, folder / part)
    shutil.copy(CHECKOUT / "Snakefile", folder)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / ".venv"], check=True)
    (site,) = folder.glob(".venv/lib/*/site-packages")
    (site / "libraries.pth").write_text(f"{folder / 'workflow'}\n{sysconfig.get_path('purelib')}\n")
    return folder / ".venv/bin/python"


@pytest.mark.workflow
def test_odd_folders_a_users_scripts_no_home_and_no_locks(last_quarter, tmp_path):
    python = install(tmp_path / "My Documents (O'Brien) {2025} $x")
    project = write_project(tmp_path / "close {2025}")
    for module in ("random", "click", "numpy"):
        (project / f"{module}.py").write_text("raise SystemExit('my own script ran')")
    (tmp_path / "no folder").touch()
    succeed(
        project,
        command=[python, "-m", "scrflow", "run"],
        HOME=str(tmp_path / "no folder"),
        XDG_CACHE_HOME="",
        PYTHONPATH=customised(tmp_path / "site", WITHOUT_LOCKS),
    )
    assert differing(result_bytes(project), result_bytes(last_quarter)) == []


@pytest.mark.workflow
def test_without_posix_and_without_utf8(last_quarter, tmp_path):
    project = shutil.copytree(last_quarter, tmp_path / "project")
    shutil.rmtree(project / "results/study/figures")
    site = customised(tmp_path / "site", AS_ON_WINDOWS)
    system = {
        "PYTHONPATH": os.pathsep.join([site, str(CHECKOUT / "workflow")]),
        "LC_ALL": "C",
        "PYTHONCOERCECLOCALE": "0",
        "PYTHONUTF8": "0",
        "PYTHONIOENCODING": "cp1252",
    }
    # With two cores, the figures would be shared among forks.
    assert "Capital for" in succeed(project, "--cores", "2", **system)
    assert differing(result_bytes(project), result_bytes(last_quarter)) == []
    write_study(project, **STUDY | MISSPELT)
    assert "Did you mean" in fail(project, **system)
    assert LINE in (project / "results/.logs/snakemake.log").read_text(encoding="utf-8")


def test_without_locks_snakemakes_own_is_respected(here, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError("No locks available")

    left = here / ".snakemake/locks/0.output.lock"
    left.parent.mkdir(parents=True)
    left.touch()
    with monkeypatch.context() as patch:
        patch.setattr(lock.FileLock, "acquire", refuse)
        with pytest.raises(ScrflowError, match="--unlock"), lock.only_run():
            pass
    with lock.only_run():
        assert not left.exists()


def test_a_path_too_long_for_windows_is_refused_with_its_mend(here, monkeypatch):
    monkeypatch.setattr(path_lengths, "longest_path", lambda: len(str(Path.cwd() / "short")))
    path_lengths.refuse_long_paths(["short"])
    with pytest.raises(ScrflowError, match=r"longest is 2 characters too long.*Move the project"):
        path_lengths.refuse_long_paths(["short", "longest"])


@pytest.mark.workflow
def test_snakemakes_own_files_lengthen_no_path(last_quarter):
    def longest(folder):
        return max(len(str(path)) for path in (last_quarter / folder).rglob("*"))

    assert longest(".snakemake") < longest("results")
