# Jobs start without a shell. Snakemake's own command does not quote the path of Python.

from subprocess import CalledProcessError

from snakemake.script import PythonScript

from scrflow.core.errors import tell_error
from scrflow.pipeline.launching import KILLED, run_script, was_killed


def launch_script(job, fname, edit=False, through_shell=PythonScript.execute_script):
    # A job in an environment of its own needs that environment's interpreter.
    if job.conda_env or job.container_img or job.env_modules:
        return through_shell(job, fname, edit)
    status = run_script(fname, may_fork=workflow.is_main_process)
    if was_killed(status):
        tell_error(f"{job.rulename} {KILLED}", job.wildcards.get("study"))
    if status:
        raise CalledProcessError(status, job.rulename)


PythonScript.execute_script = launch_script
