"""Start a job's script: as a fork where that is safe, and else in an interpreter of its own."""

import os
import signal
import subprocess
import sys

from scrflow.core.errors import MEMORY_ADVICE
from scrflow.pipeline.forking.launch import ONE_THREAD, client_command

KILLED = f"was killed, most likely for want of memory. {MEMORY_ADVICE}"


def run_script(script: str, *, may_fork: bool) -> int:
    """Returns the exit status, which is negative if a signal ended the job."""
    client = client_command() if may_fork else []
    return subprocess.call([sys.executable, *client, script], env=os.environ | ONE_THREAD)


def was_killed(status: int) -> bool:
    return status < 0 and -status not in (signal.SIGINT, signal.SIGTERM)
