"""Follow the receipts from a file back to the user's data."""

from collections.abc import Callable, Iterable

from scrflow.pipeline.receipts import Step, read_receipt, why_outdated


class Chain:
    """A step is current if its receipt matches and current steps wrote its inputs.

    `is_given` says whether a file that none of the steps writes can be taken as it is.
    """

    def __init__(self, steps: Iterable[Step], is_given: Callable[[str], bool]) -> None:
        self._is_given = is_given
        self._verdicts: dict[Step, bool] = {}
        self.written: dict[Step, dict[str, str]] = {}
        self.writer: dict[str, Step] = {}
        self.add(steps)

    def add(self, steps: Iterable[Step]) -> None:
        for step in steps:
            receipt = read_receipt(step.receipt_file)
            self.written[step] = receipt["outputs"] if receipt else {}
            self.writer |= dict.fromkeys([*step.outputs, *self.written[step]], step)

    def is_current(self, step: Step) -> bool:
        if step not in self._verdicts:
            inputs_are_current = all(map(self.holds, step.inputs))
            self._verdicts[step] = inputs_are_current and not why_outdated(step)
        return self._verdicts[step]

    def holds(self, file: str) -> bool:
        step = self.writer.get(file)
        return self.is_current(step) if step else self._is_given(file)

    def steps_behind(self, file: str) -> set[Step]:
        steps, pending = set(), [file]
        while pending:
            step = self.writer.get(pending.pop())
            if step and step not in steps:
                steps.add(step)
                pending += step.inputs
        return steps
