# Jobs run in workers, and without a shell: Snakemake's own command does not quote the path of Python.

from subprocess import CalledProcessError

from snakemake.iocontainers import Snakemake
from snakemake.persistence import PersistenceBase
from snakemake.script import PythonScript

from scrflow.core.errors import tell_error
from scrflow.pipeline.launching import KILLED, Workers, was_killed

WORKERS = Workers()
atexit.register(WORKERS.stop)
HAS_SPARE_CORE = workflow.is_main_process and (workflow.resource_settings.cores or 1) > 1

# One worker imports while Snakemake reads the rules, and a second while the data are read.
if HAS_SPARE_CORE and not workflow.output_settings.dryrun:
    WORKERS.prepare(1)


def launch_script(job, fname, edit=False, through_shell=PythonScript.execute_script):
    # A job in an environment of its own needs that environment's interpreter.
    if job.conda_env or job.container_img or job.env_modules:
        return through_shell(job, fname, edit)
    if HAS_SPARE_CORE:
        WORKERS.prepare(2)
    status = WORKERS.run(fname)
    if was_killed(status):
        tell_error(f"{job.rulename} {KILLED}", job.wildcards.get("study"))
    if status:
        raise CalledProcessError(status, job.rulename)


def store_plain_params(job, params):
    """Snakemake would import pandas to look for tables among them, while the first job waits."""
    job._params_store, job._params_types = params, {}


def execute_without_pacing(execute=workflow.execute, **options):
    """Snakemake paces jobs to spare a cluster. Its timer would end each local run a second late."""
    if options["executor_plugin"].common_settings.local_exec:
        workflow.scheduling_settings.max_jobs_per_timespan = None
    return execute(**options)


PythonScript.execute_script = launch_script
Snakemake._safely_store_params = store_plain_params
PersistenceBase._serialize_param = PersistenceBase._serialize_param_builtin
workflow.execute = execute_without_pacing
