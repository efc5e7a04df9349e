"""What a kind of study tells the workflow about itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from scrflow.studies.common.study import ReportSettings, Study


@dataclass(frozen=True)
class Kind:
    """The rest of a kind is loaded by name when it is needed, since it takes seconds to import.

    `report.compose` and `figures.drawings` show its results. Most kinds have two steps,
    `fitting.fit` and `simulation.simulate`; one with rules of its own has `steps.run` and
    `steps.check` instead.
    """

    settings: type[Study]
    tables: Sequence[str]  # all of them, in the workbook's order
    fit_tables: Sequence[str] = ()  # those of them that `fitting.fit` writes
    report_settings: type[ReportSettings] = ReportSettings
    own_steps: Sequence[str] = ()  # for a kind with rules of its own, those that leave notices

    @property
    def steps(self) -> Sequence[str]:
        return self.own_steps or ("fit", "results")

    @property
    def simulation_tables(self) -> list[str]:
        return [name for name in self.tables if name not in self.fit_tables]


def kind_module(kind: str, name: str) -> ModuleType:
    return import_module(f"scrflow.studies.{kind}.{name}")
