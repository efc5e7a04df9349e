"""Start the server for the length of this process."""

import atexit
import os
import socket
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

# A library reads these once, when it is imported.
ONE_THREAD = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
}

_starting = threading.Lock()


def client_command() -> list[str]:
    """What goes between Python and a script to run it as a fork. Empty where that cannot be."""
    if not _can_fork():
        return []
    with _starting:
        address = _server_address()
    return ["-IS", str(Path(__file__).with_name("client.py")), address] if address else []


def _can_fork() -> bool:
    # Elsewhere, system libraries are not safe in a fork.
    if sys.platform != "linux" or os.getenv("SCRFLOW_NO_FORK"):
        return False
    return hasattr(os, "fork") and hasattr(socket, "AF_UNIX") and hasattr(socket, "send_fds")


@cache
def _server_address() -> str | None:
    # Only its owner can enter this folder, and so hand scripts to the server.
    folder = TemporaryDirectory(prefix="scrflow-")
    atexit.register(folder.cleanup)
    address = str(Path(folder.name, "jobs"))
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(address)
        except OSError:
            # The address is too long, or its file system has no sockets.
            return None
        listener.listen(socket.SOMAXCONN)
        lifeline = socket.socket(socket.AF_UNIX)
        lifeline.connect(address)
        server = subprocess.Popen(
            [sys.executable, "-Pm", "scrflow.pipeline.forking.server"],
            stdin=listener.fileno(),
            env=os.environ | ONE_THREAD,
        )
    atexit.register(server.wait)
    atexit.register(lifeline.close)
    return address
