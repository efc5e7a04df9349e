"""The keys of a `dfa` study."""

from collections.abc import Iterable
from itertools import product
from math import prod
from pathlib import Path
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from scrflow.core.errors import suggestion
from scrflow.core.schema import Count, Name, Settings, StepSettings
from scrflow.data.parsing.triangle_settings import OptionalTriangles
from scrflow.data.settings import OptionalTable
from scrflow.models.standard_formula.calibration import NameOrFigures
from scrflow.models.standard_formula.catastrophe.exposures import HEALTH_SCENARIOS
from scrflow.models.standard_formula.correlation import Correlation
from scrflow.studies.common.calibration import (
    CalibrationChoice,
    calibration_files,
    resolve_calibration,
)
from scrflow.studies.common.kind import Kind
from scrflow.studies.common.study import ReportSettings, Study
from scrflow.studies.common.values import Money, Share
from scrflow.studies.dfa.company_tables import CompanyTables, with_company_tables
from scrflow.studies.dfa.line_settings import BusinessLine
from scrflow.studies.dfa.settings_parts import (
    CreditSettings,
    EconomySettings,
    LargeExposure,
    OpeningBalance,
    Peril,
    Strategy,
    Stress,
)

Threshold = Literal["target", "scr", "mcr", "zero"]
# An assumed limit on the time taken: each strategy is a projection of its own.
MAX_STRATEGIES = 200
# All figures of all paths are held at once, under 500 bytes a path and year.
MAX_PATH_YEARS = 1_500_000
# The blocks of `economy` that parameters.csv lists.
ECONOMY_BLOCKS = ("interest", "inflation", "equities", "property")


class Plan(Settings):
    """The company and its world: the keys that the study and its simulation share."""

    entity: Name = "Company"
    """The company's name."""
    first_year: int = Field(ge=1900, le=2200)
    """The first projected year; the balance sheet is that of the day before."""
    years: int = Field(default=5, ge=1, le=30)
    """How many years are projected."""
    balance_sheet: OpeningBalance
    lines: dict[Name, BusinessLine] = Field(min_length=1, max_length=30)
    """The lines of business, unless `lines_table` has them."""
    catastrophes: dict[Name, Peril] = Field(default={}, max_length=30)
    """Simulated catastrophes, by peril. For large claims, give a peril that strikes one line."""
    correlation: Correlation | None = None
    """The correlations between the lines' frequencies, and between their opening reserves. By
    default the standard formula's, with 0.5 within a segment."""
    degrees_of_freedom: float | None = Field(default=None, ge=3, le=1000)
    """The degrees of freedom of a t copula between the lines. By default the copula is Gaussian."""
    economy: EconomySettings = EconomySettings()
    credit: CreditSettings = CreditSettings()
    large_exposures: dict[Name, LargeExposure] | None = Field(default=None, max_length=50)
    """`{issuer or property: what is held of it}`, for the concentration charge. Each keeps its
    share of its asset class. `{}` says that there are none; by default it is not assessed."""
    tax_rate: Share
    """The tax rate on income and unrealised gains. Losses are carried forward."""
    target: float = Field(default=1.25, gt=0, le=10)
    """The solvency ratio that the board aims at."""
    non_proportional_factor: bool = True
    """Whether the standard formula lowers the premium risk of motor liability, fire and general
    liability to 80%, for non-proportional reinsurance."""
    catastrophe_charge: Money | None = None
    """The standard formula's net catastrophe charge, held constant. To compare growth or
    reinsurance, give the lines `exposures` and `scenario_losses` instead."""
    mcr_floor: Money = 0
    """The MCR's absolute floor."""

    @model_validator(mode="after")
    def _check_balance(self) -> Self:
        sheet, lines = self.balance_sheet, self.lines.values()
        assets = sum(self.investments.values()) + sheet.receivables + sheet.other_assets
        assets += sum(line.reinsured_share * line.reserve for line in lines)
        owed = sheet.other_liabilities + sum(line.reserve + line.unearned for line in lines)
        owed += sheet.risk_margin or 0
        if abs(assets - owed - sheet.own_funds) > 1e-9 * assets:
            raise ValueError(
                f"`balance_sheet` does not balance: assets with recoverables are {assets:,.12g} "
                f"and liabilities with the lines' reserves {owed:,.12g}, so `own_funds` should be "
                f"{assets - owed:,.12g}, not {sheet.own_funds:,.12g}. Correct an item"
            )
        return self

    @model_validator(mode="after")
    def _check_large_exposures(self) -> Self:
        exposures = self.large_exposures or {}
        for name, exposure in exposures.items():
            if exposure.property and (exposure.bonds or exposure.equities):
                raise ValueError(f"`large_exposures.{name}`: give the property a name of its own")
        corporate = self.credit.corporate_share * self.investments["bonds"]
        held = {
            "bonds": (corporate, "`credit.corporate_share` of `balance_sheet.bonds`"),
            "equities": (self.investments["equities"], "`balance_sheet.equities`"),
            "property": (self.investments["property"], "`balance_sheet.property`"),
        }
        for kind, (whole, source) in held.items():
            named = sum(getattr(exposure, kind) for exposure in exposures.values())
            if named > whole * (1 + 1e-9):
                raise ValueError(
                    f"`large_exposures` have {named:,.12g} of {kind}, but are a part of {source}, "
                    f"which is {whole:,.12g}. Correct one of them"
                )
        return self

    @property
    def investments(self) -> dict[str, float]:
        """The opening market value of each asset class."""
        sheet = self.balance_sheet
        others = {"equities": sheet.equities, "property": sheet.property, "cash": sheet.cash}
        return {"bonds": sum(sheet.bonds.values()), **others}


class FitSettings(StepSettings):
    entity: str
    first_year: int
    triangles: OptionalTriangles
    history: OptionalTable
    patterns: dict[str, str | list[float] | None]
    inflation_stated: bool
    company_tables: CompanyTables


class SimulationSettings(Plan, StepSettings):
    """`strategies` are complete, and `default_economy` lists the parameters that the study does
    not state, since JSON would forget which keys were given."""

    seed: int
    draws: int
    calibration: NameOrFigures | None
    strategies: dict[str, Strategy]
    breach: Threshold
    scenarios: dict[str, Stress]
    default_economy: dict[str, list[str]]


class DfaStudy(Plan, Study):
    """A company's accounts and solvency, projected on many paths."""

    draws: Count = Field(ge=1000)
    """Simulated paths. Each strategy and scenario takes about a second for 10,000. The one-year
    VaR has paths of its own, whose number follows from it."""
    strategy: Strategy = Strategy()
    grid: dict[Name, dict[Name, Strategy]] = {}
    """`{choice: {option: what it changes in the strategy}}`; all combinations are compared."""
    breach: Threshold = "target"
    """The threshold that strategies are compared on."""
    scenarios: dict[Name, Stress] = Field(default={}, max_length=50)
    """`{name: what changes}`, under `strategy` and on the same random numbers."""
    lines_table: OptionalTable = None
    """A [table of the lines](methods/dfa.md#the-company-from-tables). `lines` then only adds keys
    to them."""
    balance_sheet_table: OptionalTable = None
    """A table of `item`, `value` and `maturity`, instead of `balance_sheet`."""
    triangles: OptionalTriangles = None
    """Gross payments, a triangle for each line without a `pattern`."""
    history: OptionalTable = None
    """A table of `period`, `short_rate` and perhaps `inflation`, which calibrates their models."""
    calibration: CalibrationChoice | None = None
    """The version of the standard formula, for all years; by default the one in force in
    `first_year`."""

    @classmethod
    def with_tables(cls, keys: dict[str, Any], place: str) -> dict[str, Any]:
        return with_company_tables(keys, place)

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if "base" in self.scenarios:
            raise ValueError("`scenarios`: the name 'base' is taken; choose another")
        if not 0 < prod(map(len, self.grid.values())) <= MAX_STRATEGIES:
            raise ValueError(f"`grid` needs options, and at most {MAX_STRATEGIES} combinations")
        for name, peril in self.catastrophes.items():
            self._require_lines(peril.lines, f"catastrophes.{name}.lines")
        if self.correlation and set(self.correlation.names) != set(self.lines):
            raise ValueError("`correlation.names` must be the names under `lines`")
        keys_of_choices = [
            {key for option in options.values() for key in option.model_fields_set}
            for options in self.grid.values()
        ]
        for key in Strategy.model_fields:
            if sum(key in keys for keys in keys_of_choices) > 1:
                raise ValueError(f"two choices of `grid` set `{key}`; set it in one only")
        for name, strategy in self.strategies.items():
            self._check_strategy(strategy, "strategy" if name == "base" else f"grid: {name}")
        return self

    def _check_strategy(self, strategy: Strategy, key: str) -> None:
        if isinstance(strategy.quota_share, dict):
            self._require_lines(strategy.quota_share, key)
        if not strategy.mix and not sum(self.investments.values()):
            raise ValueError(f"`{key}` needs a `mix`, since there are no opening investments")
        buys_bonds = strategy.mix and strategy.mix.get("bonds")
        if buys_bonds and not (strategy.maturities or self.investments["bonds"]):
            raise ValueError(f"`{key}` needs `maturities`, since there are no opening bonds")
        if strategy.excess_of_loss and not self.catastrophes:
            raise ValueError(f"`{key}`: `excess_of_loss` covers `catastrophes`; add them")

    def _require_lines(self, names: Iterable[str], key: str) -> None:
        for name in names:
            if name not in self.lines:
                hint = suggestion(name, self.lines)
                raise ValueError(f"`{key}`: there is no line '{name}'. {hint}")

    @model_validator(mode="after")
    def _check_sources(self) -> Self:
        for name, line in self.lines.items():
            if line.pattern is None and not self.triangles:
                raise ValueError(f"`lines.{name}` needs a `pattern`, or the study `triangles`")
            non_life = line.exposures or set(line.scenario_losses).difference(HEALTH_SCENARIOS)
            if non_life and self.catastrophe_charge is not None:
                raise ValueError(
                    f"`lines.{name}` has catastrophe exposures, which `catastrophe_charge` would "
                    "override; remove `catastrophe_charge`"
                )
        if self.history and "interest" in self.economy.model_fields_set:
            raise ValueError("give either `history` or `economy.interest`")
        if self.draws * (self.years + 1) > MAX_PATH_YEARS:
            limit = MAX_PATH_YEARS // (self.years + 1)
            raise ValueError(f"for {self.years} years, lower `draws` to at most {limit:,}")
        return self

    @property
    def strategies(self) -> dict[str, Strategy]:
        """`strategy` as "base", then each combination of the grid's options."""
        strategies = {"base": self.strategy}
        for options in product(*self.grid.values()):
            labels = []
            changes: dict[str, object] = {}
            for choice, name in zip(self.grid, options, strict=True):
                labels.append(f"{choice}: {name}")
                option = self.grid[choice][name]
                changes |= {key: getattr(option, key) for key in option.model_fields_set}
            # Without a grid, the one combination is that of no options.
            strategies[", ".join(labels) or "base"] = self.strategy.model_copy(update=changes)
        return strategies

    def files_for(self, step: str) -> list[Path]:
        if step != "fit":
            return []
        tables = (self.triangles, self.history)
        paths = [Path(table.path).expanduser() for table in tables if table]
        for table in (self.lines_table, self.balance_sheet_table):
            paths += table.paths if table else []
        return list(dict.fromkeys(paths))

    def input_files(self) -> list[Path]:
        return self.files_for("fit") + calibration_files([self.calibration])

    def understood(self) -> list[str]:
        lines = [
            f"{name}: premium {line.premium:,.10g}, loss ratio "
            f"{line.expected_claims / line.premium:.1%}, reserve {line.reserve:,.10g}"
            for name, line in self.lines.items()
        ]
        funds, invested = self.balance_sheet.own_funds, sum(self.investments.values())
        return [*lines, f"investments {invested:,.10g}, own funds {funds:,.10g}"]

    def check_references(self) -> None:
        resolve_calibration(self.calibration)

    def for_fit(self) -> FitSettings:
        patterns = {name: line.pattern for name, line in self.lines.items()}
        stated = "inflation" in self.economy.model_fields_set
        return FitSettings.of(
            self, patterns=patterns, inflation_stated=stated, company_tables=CompanyTables.of(self)
        )

    def for_simulation(self) -> SimulationSettings:
        blocks = {name: getattr(self.economy, name) for name in ECONOMY_BLOCKS}
        defaults = {
            name: [key for key, _ in block if key not in block.model_fields_set]
            for name, block in blocks.items()
        }
        calibration = resolve_calibration(self.calibration)
        return SimulationSettings.of(self, calibration=calibration, default_economy=defaults)


class DfaReportSettings(ReportSettings):
    target: float
    breach: Threshold


FIT_TABLES = ["patterns"]
KIND = Kind(
    DfaStudy,
    tables="capital projection breaches strategies reserves parameters".split() + FIT_TABLES,
    fit_tables=FIT_TABLES,
    report_settings=DfaReportSettings,
)
