"""A private Slurm of one node on the loopback address, from Debian's packages. It needs root."""

import os
import shlex
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

PROGRAMS = ("munged", "mungekey", "slurmctld", "slurmd", "sbatch", "srun")
CONFIGURATION = """ClusterName=bench
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0
MinJobAge=3600
NodeName={host} NodeAddr=127.0.0.1 CPUs={cores} RealMemory=8000
PartitionName=main Nodes={host} Default=YES State=UP
"""


def can_start() -> bool:
    return os.geteuid() == 0 and all(map(shutil.which, PROGRAMS))


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def _environment(folder: Path) -> dict[str, str]:
    # The plugin drops SLURM_CONF before it calls srun, which would then look for another cluster.
    configuration = str(folder / "slurm.conf")
    srun = shlex.join(["env", f"SLURM_CONF={configuration}", shutil.which("srun")])
    (folder / "srun").write_text(f'#!/bin/sh\nexec {srun} "$@"\n')
    (folder / "srun").chmod(0o755)
    return {"SLURM_CONF": configuration, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}


@contextmanager
def slurm_node() -> Iterator[None]:
    """While it lasts, Slurm's commands in this process and its children reach this node alone."""
    with TemporaryDirectory() as name, ExitStack() as daemons:
        folder, host = Path(name), socket.gethostname().split(".")[0]
        folder.chmod(0o755)
        ports = (_free_port(), _free_port())
        (folder / "slurm.conf").write_text(
            CONFIGURATION.format(host=host, ports=ports, folder=folder, cores=os.cpu_count())
        )
        daemons.enter_context(patch.dict(os.environ, _environment(folder)))
        subprocess.run(["mungekey", "--keyfile", folder / "munge.key"], check=True)
        munge = [f"--{f}-file={folder}/munge.{f}" for f in ("key", "pid", "log", "seed")]
        log = daemons.enter_context((folder / "daemons.log").open("w"))
        for command in (
            ["munged", "--foreground", f"--socket={folder}/munge.socket", *munge],
            ["slurmctld", "-D"],
            ["slurmd", "-D"],
        ):
            daemon = daemons.enter_context(subprocess.Popen(command, stdout=log, stderr=log))
            daemons.callback(daemon.terminate)
            time.sleep(2)
        state = subprocess.run(["sinfo", "-ho", "%t"], capture_output=True, text=True, check=False)
        if state.stdout.strip() != "idle":
            raise RuntimeError(f"Slurm did not start:\n{(folder / 'daemons.log').read_text()}")
        yield
