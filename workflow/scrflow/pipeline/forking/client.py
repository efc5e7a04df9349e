"""`client.py ADDRESS PYTHON SCRIPT` stands in for the job, and ends as the job does."""

import os
import signal
import socket
import sys


def main(address: str, python: str, script: str) -> int | str:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(address)
            socket.send_fds(server, [os.fsencode(script)], [1, 2])
            outcome = server.recv(1)
        except ConnectionError:
            # The server has gone without taking the job.
            os.execv(python, [python, script])
    return outcome[0] if outcome else "The job was killed, perhaps for want of memory."


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
