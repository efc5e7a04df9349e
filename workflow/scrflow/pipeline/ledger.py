"""One run's bookkeeping: receipts for its jobs, then records and pages for what is current."""

from collections.abc import Collection, Mapping

from scrflow.core.errors import ScrflowError, listing
from scrflow.pipeline.chain import Chain
from scrflow.pipeline.fingerprint import code_files
from scrflow.pipeline.index import absent_studies
from scrflow.pipeline.project_pages import (
    INDEX,
    PAGES,
    index_current_studies,
    rests_on_current_studies,
)
from scrflow.pipeline.receipts import Step, write_receipt
from scrflow.pipeline.records import (
    is_current,
    present_state,
    record_matches,
    same_state,
    state_of,
    study_of,
    summary_file,
    write_record,
)
from scrflow.pipeline.stale_files import Rules, remove_stale_files
from scrflow.pipeline.watch import Watch
from scrflow.report.document import Provenance
from scrflow.studies.common.earlier import earlier_files
from scrflow.studies.project import DEFAULTS, Keys, Project
from scrflow.studies.study_files import study_files


class Ledger:
    """`project` and `provenance` are those of the studies being run, as read at the start."""

    def __init__(
        self, project: Project, provenance: Mapping[str, Provenance], overrides: Keys
    ) -> None:
        self._project, self._overrides = project, overrides
        self._states = {name: state_of(provenance[name]) for name in project.studies}
        # Every step that the run has met, by its outputs.
        self._steps: dict[tuple[str, ...], Step] = {}
        # Each study's own files, and under None the code of all.
        self._watches: dict[str | None, Watch] = {}
        # For each study, what was edited during the run.
        self._edits: dict[str | None, str] = {}
        self._others_current: dict[str, bool] = {}
        self._outdated: list[Step] = []
        self._had_index = INDEX.exists()

    def shown_studies(self) -> list[str]:
        """Those that the pages will show: the studies being run, and others that are current."""
        return [name for name in study_files() if name in self._states or self._is_current(name)]

    def absent_studies(self) -> dict[str, str]:
        return absent_studies(study_files(), self.shown_studies(), self._project.skipped)

    def meet(self, step: Step) -> None:
        self._steps[step.outputs] = step

    def begin(self) -> None:
        """Before the first job. A run that is killed leaves no page that it was to replace."""
        self._watches[None] = Watch(code_files())
        for name, study in self._project.studies.items():
            inputs = [*study.input_files(), *earlier_files(study.earlier)]
            self._watches[name] = Watch([study_files()[name], DEFAULTS, *inputs])
        self._compare_states()
        self._withdraw_pages(self._chain())

    def job_succeeded(self, step: Step) -> None:
        for watched in (None, step.study):
            if edited := self._watches[watched].edited_file():
                self._edits.setdefault(step.study, str(edited))
        if step.study not in self._edits:
            write_receipt(step)

    def close(self, requested: Collection[Step], rules: Rules) -> list[str]:
        """After the last job, whatever the outcome. Returns the studies run that are current."""
        if self._watches:
            self._compare_states()
            self._others_current.clear()
        chain = self._chain()
        for name in self._states:
            if name not in self._edits and chain.holds(summary_file(name).as_posix()):
                self._record(name, chain, requested, rules)
        self._outdated = [step for step in requested if not chain.is_current(step)]
        current = list(filter(self._is_current, self._states))
        self._withdraw_pages(chain)
        index_is_built = INDEX.exists() and INDEX.as_posix() in chain.writer
        if not index_is_built and (current or self._had_index):
            index_current_studies(self._is_current, self._project.skipped)
        return current

    def require_current(self) -> None:
        """After `close`, for a run in which no job failed."""
        if self._edits:
            lines = [
                f"{study or INDEX}: {edited} changed during the run. Run again."
                for study, edited in self._edits.items()
            ]
            raise ScrflowError("\n".join(lines))
        if self._outdated:
            files = listing(sorted(step.outputs[0] for step in self._outdated), most=3)
            raise ScrflowError(
                f"These results are not up to date: {files}. Run again, and without any option "
                "that holds jobs back, such as --touch."
            )

    def _compare_states(self) -> None:
        """Finds what no watch sees, such as a new file in a folder of data."""
        for name, state in self._states.items():
            if not same_state(state, present_state(name, self._overrides)):
                self._edits.setdefault(name, "its data, settings or code")

    def _is_current(self, study: str) -> bool:
        if study in self._states:
            return study not in self._edits and record_matches(study, self._states[study])
        if study not in self._others_current:
            self._others_current[study] = study not in self._project.skipped and is_current(study)
        return self._others_current[study]

    def _chain(self) -> Chain:
        def is_given(file: str) -> bool:
            study = study_of(file)
            return study is None or (study not in self._states and self._is_current(study))

        steps = self._steps.values()
        return Chain((step for step in steps if step.study not in self._edits), is_given)

    def _record(self, study: str, chain: Chain, requested: Collection[Step], rules: Rules) -> None:
        steps = chain.steps_behind(summary_file(study).as_posix())
        own_requests = {step for step in requested if step.study == study}
        remove_stale_files(study, steps | own_requests, chain, rules)
        written = {file: value for step in steps for file, value in chain.written[step].items()}
        write_record(study, self._states[study], written)

    def _withdraw_pages(self, chain: Chain) -> None:
        for page in PAGES:
            if step := chain.writer.get(page.as_posix()):
                is_sound = chain.is_current(step)
            else:
                is_sound = rests_on_current_studies(page, self._is_current)
            if not is_sound:
                page.unlink(missing_ok=True)
