"""Start the server for the length of this process."""

import atexit
import os
import shlex
import socket
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

# Snakemake sets these for each job, but a library reads them once, when it is imported.
ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}
LONGEST_ADDRESS = 107


def job_prefix() -> str:
    """What to put before a job's command."""
    # Elsewhere, system libraries are not safe in a fork.
    if sys.platform != "linux" or os.getenv("SCRFLOW_NO_FORK"):
        return ""
    # Only its owner can enter this folder, and so hand scripts to the server.
    folder = TemporaryDirectory(prefix="scrflow-")
    atexit.register(folder.cleanup)
    address = str(Path(folder.name, "jobs"))
    if len(os.fsencode(address)) > LONGEST_ADDRESS:
        return ""
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen(socket.SOMAXCONN)
        server = subprocess.Popen(
            [sys.executable, "-Pm", "scrflow.pipeline.forking.server", str(listener.fileno())],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | ONE_THREAD,
        )
    atexit.register(server.communicate)
    client = Path(__file__).with_name("client.py")
    return shlex.join(["exec", sys.executable, "-IS", str(client), address])
