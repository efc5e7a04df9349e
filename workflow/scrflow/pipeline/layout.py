"""Which files a study reads and which tables it writes."""

from dataclasses import dataclass
from pathlib import Path

from scrflow.core.naming import file_key, slug
from scrflow.data.synthetic.catalogue import generated_files
from scrflow.studies.common.panel_study import PanelStudy


@dataclass(frozen=True)
class Layout:
    """A kind's tables, in the workbook's order, and its steps that leave notices."""

    table_names: str
    steps: tuple[str, ...] = ("results",)
    # For a kind that fits and then simulates: the tables of the fit.
    fitted_names: str = ""

    @property
    def tables(self) -> list[str]:
        return self.table_names.split() + self.fitted_names.split()


LAYOUTS = {
    "premium_risk": Layout(
        "capital allocation bridge ruin volumes backtest backtest_forecasts calibrated forecasts "
        "panel loss_ratios descriptives sarima sarima_coefficients sarima_candidates stationarity "
        "correlograms networks residuals vine kendall loss_distribution",
        ("loss_ratios", "capital", "models"),
    ),
    "standard_formula": Layout(
        "capital solvency modules segments allocation specific_parameters trace calibration"
    ),
    "combined_ratio": Layout(
        "capital segments parameters associations loss_distribution draws",
        ("fit", "results"),
        "ratios descriptives distributions goodness_of_fit copulas",
    ),
    "net_result": Layout(
        "capital lines correlations sensitivities", ("fit", "results"), "components trends"
    ),
    "pure_premium": Layout(
        "premium capital parameters sample_means draws reserves reserve_run_off",
        ("fit", "results"),
        "descriptives distributions goodness_of_fit copulas observed",
    ),
    "dfa": Layout(
        "capital projection breaches strategies reserves parameters", ("fit", "results"), "patterns"
    ),
}
# The studies that the scoreboard reads, with their kinds.
PAPER_STUDIES = {
    "hasgul2023": "premium_risk",
    "hobek2016": "combined_ratio",
    "bermudez2013": "net_result",
    "usta2016": "pure_premium",
}


def source_paths(name: str, study: PanelStudy) -> dict[str, Path]:
    """Each source file, under the name of its extract."""
    if study.panel_data.generate:
        folder = Path("results", name, "synthetic")
        return {
            file_key(file): folder / file for file in generated_files(study.panel_data.generate)
        }
    if study.panel_data.source == "schedule_p":
        return {slug(path.stem): path for path in study.panel_data.files.paths}
    return {file_key(path.as_posix()): path for path in study.panel_data.files.paths}
