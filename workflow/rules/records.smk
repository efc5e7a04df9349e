# Receipts decide which jobs run, in place of file dates and Snakemake's metadata.
# Snakemake has no hook for that, so this file extends its graph of jobs. See docs/architecture.md.

import json

import snakemake.workflow as snakemake_workflow
from snakemake.dag import DAG
from snakemake.exceptions import InputFunctionException, MissingRuleException
from snakemake.io import is_flagged
from snakemake.jobs import Job, Reason
from snakemake.persistence.file import FilePersistence
from snakemake.settings.types import RerunTrigger

from scrflow.core.errors import CURRENT_PREFIX, LOADED_PREFIX, ScrflowError, disk_advice, tell_error
from scrflow.pipeline.checksums import digest
from scrflow.pipeline.ledger import Ledger
from scrflow.pipeline.lock import SNAKEMAKE_LOCKS, only_run
from scrflow.pipeline.path_lengths import refuse_long_paths
from scrflow.pipeline.receipts import Step, why_outdated
from scrflow.pipeline.records import summary_file
from scrflow.studies.study_files import study_files
from scrflow.validation.papers import PAPER_STUDIES

LEDGER = Ledger(PROJECT, PROVENANCE, overrides)


def summaries(wildcards):
    return [summary_file(name).as_posix() for name in LEDGER.shown_studies()]


def paper_results(wildcards):
    """The tables of the papers' own studies, as far as they run now or are current."""
    shown = LEDGER.shown_studies()
    tables = {name: KINDS[kind].tables for name, kind in PAPER_STUDIES.items() if name in shown}
    return [f"results/{name}/{table}.csv" for name in tables for table in tables[name]]


def step_of(job):
    """None for a job that writes nothing, or that learns its inputs from a checkpoint to come."""
    if not job.output or any(is_flagged(file, "checkpoint_target") for file in job.input):
        return None
    return Step(
        rule_name=job.rule.name,
        study=job.wildcards_dict.get("study"),
        parameters=digest([job.params, list(job.params.keys()), dict(job.input.items())]),
        inputs=tuple(map(str, job.input)),
        outputs=tuple(map(str, job.output)),
        logs=tuple(map(str, job.log)),
    )


class Outdated(Reason):
    """Why a job runs, as Snakemake's log and a dry run show it."""

    def __init__(self, text):
        super().__init__()
        self.forced, self.text = True, text

    def __str__(self):
        return self.text

    def get_names(self):
        yield self.text.partition(":")[0].lower()


class DAGByReceipts(DAG):
    # Set once Snakemake has its lock, and so may change the results.
    running = False

    async def init(self, progress=False):
        # Snakemake reads this path as a pattern, and the project's own may hold braces.
        self.workflow.persistence._lockdir = str(SNAKEMAKE_LOCKS)
        # It does the same with each rule's conda file, and slowly, even in a run without conda.
        in_the_way = self.workflow.executor_plugin is not None or "{" in self.workflow.basedir
        if in_the_way and not self.workflow.deployment_settings.deployment_method:
            for each in self.rules:
                each.conda_env = None
        await super().init(progress)

    async def update_needrun(self, create_inventory=False):
        # A job on a cluster reads the Snakefile again, and only does as it is told.
        if self.workflow.is_main_process:
            self.workflow.dag_settings.rerun_triggers = frozenset([RerunTrigger.MTIME])
            for job in self.jobs:
                if not self.finished(job) and (step := step_of(job)):
                    LEDGER.meet(step)
                    if not self.reason(job) and (why := why_outdated(step)):
                        self._reason[job] = Outdated(why)
        await super().update_needrun(create_inventory)

    async def check_output_mtime(self, job, expanded_output):
        """An input that is dated in the future is no fault."""

    async def postprocess(self, *args, check_initial=False, **options):
        await super().postprocess(*args, check_initial=check_initial, **options)
        refuse_long_paths(file for job in self.needrun_jobs() for file in job.products())
        if check_initial and self.workflow.is_main_process and not self.workflow.dryrun:
            self.running = True
            if any(self.needrun_jobs()):
                LEDGER.begin()

    async def finish(self, job, update_checkpoint_dependencies=True):
        only_submitted = self.workflow.remote_execution_settings.immediate_submit
        if self.running and not self.workflow.touch and not only_submitted:
            for step in filter(None, map(step_of, job if job.is_group() else [job])):
                LEDGER.job_succeeded(step)
        return await super().finish(job, update_checkpoint_dependencies)

    def can_write(self, file):
        return any(each.is_producer(file) for each in self.rules)

    def step_for(self, file):
        try:
            return step_of(self.workflow.async_run(self.file2jobs(file))[0])
        except (InputFunctionException, MissingRuleException):
            return None


async def no_date(job):
    """Snakemake compares no dates for a job whose outputs have none."""


def short_metadata_path(store, folder, key):
    """Snakemake's own name for this file is a third longer than the path that it stands for."""
    return os.path.join(folder, digest(key))


def close_ledger(dag):
    if dag is not None and dag.running:
        requested = list(filter(None, map(step_of, dag.jobs)))
        for name in LEDGER.close(requested, dag):
            print(f"{CURRENT_PREFIX}{name}", file=sys.stderr)


def execute_and_record(execute=workflow.execute, **options):
    if options["executor_plugin"].common_settings.dryrun_exec or not workflow.is_main_process:
        return execute(**options)
    if os.getenv("SCRFLOW_COMMAND"):
        loaded = [list(STUDIES), list(PROJECT.skipped.values())]
        print(f"{LOADED_PREFIX}{json.dumps(loaded)}", file=sys.stderr, flush=True)
    try:
        with only_run():
            try:
                execute(**options)
            finally:
                close_ledger(workflow.dag)
        return LEDGER.require_current()
    except ScrflowError as error:
        tell_error(str(error))
    except OSError as error:
        tell_error(disk_advice(error))
    sys.exit(1)


def report_if_current(create_report=workflow.create_report, **options):
    workflow._prepare_dag(forceall=False, ignore_incomplete=False, lock_warn_only=True)
    workflow._build_dag()
    if any(workflow.dag.needrun_jobs()):
        sys.exit("Error: the results are not up to date. Run the studies, then ask for --report.")
    create_report(**options)


snakemake_workflow.DAG = DAGByReceipts
Job.output_mintime = property(no_date)
FilePersistence._record_path = short_metadata_path
workflow.execute = execute_and_record
workflow.create_report = report_if_current
