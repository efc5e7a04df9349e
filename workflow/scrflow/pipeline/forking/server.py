"""Import what each script needs, then run it in a fork.

Standard input is the socket to listen on. The first connection is the run's own: when it closes,
the server ends, and with it any job that is left.
"""

import gc
import os
import runpy
import select
import signal
import socket
import sys
import traceback
from contextlib import suppress
from typing import NoReturn

LONGEST_PATH = 4096


def serve(listener: socket.socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    run = listener.accept()[0]
    jobs: dict[socket.socket, int] = {}
    while run not in (ready := select.select([listener, run, *jobs], [], [])[0]):
        # A client's socket is ready once the client has ended, after its job or before it.
        for client in set(ready) & set(jobs):
            _end(jobs.pop(client))
            client.close()
        if listener in ready:
            _take_job(listener, jobs)
    for job in jobs.values():
        _end(job)


def _take_job(listener: socket.socket, jobs: dict[socket.socket, int]) -> None:
    client = listener.accept()[0]
    path, streams, _, _ = socket.recv_fds(client, LONGEST_PATH, 3)
    _import_for(os.fsdecode(path))
    try:
        client.send(b"1")
    except OSError:
        # The client was stopped in the meantime.
        client.close()
    else:
        if not (job := os.fork()):
            for inherited in (listener, client, *jobs):
                inherited.close()
            _be_job(os.fsdecode(path), *streams)
        jobs[client] = job
    for stream in streams:
        os.close(stream)


def _end(job: int) -> None:
    os.kill(job, signal.SIGKILL)
    os.waitpid(job, 0)


def _import_for(script: str) -> None:
    """Under another name than __main__, a script does no work. The job will report any error."""
    search_path = list(sys.path)
    with suppress(Exception):
        runpy.run_path(script, run_name="imports")
    sys.path[:] = search_path
    gc.freeze()


def _be_job(script: str, output: int, errors: int, outcome: int) -> NoReturn:
    failed = True
    try:
        os.dup2(output, 1)
        os.dup2(errors, 2)
        runpy.run_path(script, run_name="__main__")
        failed = False
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            os.write(outcome, bytes([failed]))
        os._exit(0)


if __name__ == "__main__":
    serve(socket.socket(fileno=sys.stdin.fileno()))
