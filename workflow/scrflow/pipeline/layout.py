"""Which files a study reads and which tables it writes."""

from dataclasses import dataclass
from pathlib import Path

from scrflow.naming import file_key, slug
from scrflow.settings.panel_study import PanelStudy
from scrflow.synthetic.catalogue import generated_files


@dataclass(frozen=True)
class Layout:
    """A kind's tables, in the workbook's order, and its steps that leave notices."""

    table_names: str
    steps: tuple[str, ...] = ("results",)

    @property
    def tables(self) -> list[str]:
        return self.table_names.split()


LAYOUTS = {
    "premium_risk": Layout(
        "capital ruin volumes forecasts panel loss_ratios descriptives sarima sarima_coefficients "
        "sarima_candidates stationarity correlograms networks residuals vine kendall "
        "loss_distribution",
        ("loss_ratios", "capital", "models"),
    ),
    "standard_formula": Layout(
        "capital solvency modules segments allocation specific_parameters trace calibration"
    ),
}


def source_paths(name: str, study: PanelStudy) -> dict[str, Path]:
    """Each source file, under the name of its extract."""
    if study.data.generate:
        folder = Path("results", name, "synthetic")
        return {file_key(file): folder / file for file in generated_files(study.data.generate)}
    if study.data.source == "schedule_p":
        return {slug(path.stem): path for path in study.data.files.paths}
    return {file_key(path.as_posix()): path for path in study.data.files.paths}
