# A job that Slurm ends cannot say why, so the run says it.

from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor

from scrflow.core.errors import tell_error
from scrflow.pipeline.cluster import why_ended


def tell_why_ended(executor, submitted, msg=None, log=RemoteExecutor.print_job_error, **details):
    log(executor, submitted, msg, **details)
    jobs = list(submitted.job) if submitted.job.is_group() else [submitted.job]
    if reason := why_ended(sorted({job.name for job in jobs}), msg or ""):
        tell_error(reason, jobs[0].wildcards_dict.get("study"))


RemoteExecutor.print_job_error = tell_why_ended
