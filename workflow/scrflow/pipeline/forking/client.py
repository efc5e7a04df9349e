"""`client.py ADDRESS SCRIPT` stands in for the job, and ends as the job does."""

import os
import signal
import socket
import sys


def main(address: str, script: str) -> int:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    from_job, to_client = os.pipe()
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(address)
            socket.send_fds(server, [os.fsencode(script)], [1, 2, to_client])
            taken = server.recv(1)
        except ConnectionError:
            taken = b""
        if not taken:
            os.execv(sys.executable, [sys.executable, script])
        os.close(to_client)
        outcome = os.read(from_job, 1)
    if not outcome:
        os.kill(os.getpid(), signal.SIGKILL)
    return outcome[0]


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
