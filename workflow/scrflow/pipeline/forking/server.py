"""Import what each script needs, then run it in a fork. Ends when standard input closes."""

import fcntl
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
    jobs: list[int] = []
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as client:
            path, streams, _, _ = socket.recv_fds(client, LONGEST_PATH, 2)
            _import_for(os.fsdecode(path))
            if not (job := os.fork()):
                listener.close()
                _be_job(os.fsdecode(path), streams, client)
        for stream in streams:
            os.close(stream)
        jobs = [pid for pid in (*jobs, job) if not os.waitpid(pid, os.WNOHANG)[0]]
    for job in jobs:
        os.waitpid(job, 0)


def _import_for(script: str) -> None:
    """Under another name than __main__, a script does no work. The job will report any error."""
    search_path = list(sys.path)
    with suppress(Exception):
        runpy.run_path(script, run_name="imports")
    sys.path[:] = search_path
    gc.freeze()


def _be_job(script: str, streams: list[int], client: socket.socket) -> NoReturn:
    failed = True
    try:
        _end_with(client)
        for number, stream in enumerate(streams, start=1):
            os.dup2(stream, number)
        runpy.run_path(script, run_name="__main__")
        failed = False
    except Exception:
        traceback.print_exc()
    finally:
        with suppress(OSError):
            sys.stdout.flush()
            sys.stderr.flush()
            signal.signal(signal.SIGIO, signal.SIG_IGN)
            client.send(bytes([failed]))
        os._exit(0)


def _end_with(client: socket.socket) -> None:
    """When Snakemake stops a job it stops the client, whose socket then sends a fatal SIGIO."""
    fcntl.fcntl(client, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(client, fcntl.F_SETFL, os.O_ASYNC)
    if select.select([client], [], [], 0)[0]:
        sys.exit()


if __name__ == "__main__":
    serve(socket.socket(fileno=int(sys.argv[1])))
