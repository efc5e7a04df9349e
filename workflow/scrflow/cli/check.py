"""`scrflow check`: read the studies and their data as a run would, and stop before fitting."""

from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from scrflow.errors import Notice, ScrflowError
from scrflow.ingest.panel import Panel, build_panel
from scrflow.ingest.readers import read_source
from scrflow.periods import FREQUENCY_NAMES
from scrflow.pipeline.provenance import provenance
from scrflow.premium_risk.formula import assign_segments, choose_calibration, standard_sigmas
from scrflow.premium_risk.loss_ratios import compute_loss_ratios
from scrflow.report.document import SYNTHETIC_WARNING
from scrflow.report.formats import amount
from scrflow.settings.panel_study import PanelStudy
from scrflow.settings.premium_risk import PremiumRiskStudy
from scrflow.settings.project import load_study, study_files

Understood = tuple[list[str], list[Notice]]


def check_project(names: Sequence[str]) -> bool:
    """Whether every study can run. One that fails does not hide the others."""
    sound = True
    for name in names or study_files():
        try:
            _check_study(name)
        except ScrflowError as error:
            click.echo(f"Error: {str(error).removeprefix(f'{name}: ')} [study {name}]", err=True)
            sound = False
    return sound


def _check_study(name: str) -> None:
    study = load_study(name)
    if advice := study.missing_data():
        click.echo(f"{name} is skipped: {advice}.")
        return
    provenance(name, study)
    lines, notices = CHECKS[study.model](study)
    click.secho(f"{name}: {study.model}, ready to run", bold=True)
    lines += [f"Warning: {SYNTHETIC_WARNING}"] * study.is_synthetic
    ordered = sorted(dict.fromkeys(notices), key=lambda notice: notice.level)
    for line in lines + [f"{notice.level.capitalize()}: {notice.text}" for notice in ordered]:
        click.echo(f"  {line}")


def read_panel(study: PanelStudy) -> Panel:
    with TemporaryDirectory() as folder:
        paths = study.data.files.paths
        if study.data.generate:
            from scrflow.synthetic.generators import generate

            generate(study.data.generate, Path(folder))
            paths = sorted(Path(folder).iterdir())
        extracts = [read_source(path, study.for_reader()) for path in paths]
    return build_panel(extracts, study.for_panel())


def _check_premium_risk(study: PremiumRiskStudy) -> Understood:
    panel, capital = read_panel(study), study.for_capital()
    ratios = compute_loss_ratios(panel.table, **study.for_loss_ratios())
    lines, notices = [], panel.notices + ratios.notices
    for exposure in ratios.exposures:
        segments, unknown = assign_segments(exposure.lines, capital["segments"])
        calibration, said = choose_calibration(capital["calibration"], exposure.last_period)
        standard_sigmas(list(segments.values()), calibration, study.non_proportional_factor)
        notices += [*unknown, said]
        lines.append(f"{exposure.entity}, {FREQUENCY_NAMES[exposure.last_period.per_year]}:")
        lines += [
            f"  {each.line} ({segments[each.line]}): {each.start} to {each.end}, mean loss ratio "
            f"{sum(each.ratios) / len(each.ratios):.1%}, volume "
            f"{amount(exposure.volumes[each.line])}"
            for each in ratios.series
            if each.entity == exposure.entity
        ]
    return lines, notices


CHECKS: dict[str, Callable[[Any], Understood]] = {"premium_risk": _check_premium_risk}
