"""Studies from Python, in one process and with the workflow's figures."""

import hashlib
from collections.abc import Mapping
from contextlib import chdir
from os import PathLike
from pathlib import Path
from typing import Any, cast

import pandas as pd
from pydantic_core import to_jsonable_python
from threadpoolctl import threadpool_limits

from scrflow.core.errors import ScrflowError
from scrflow.core.notices import ENTITY_LEFT_OUT, warn_of
from scrflow.core.storage import as_stored, csv_text
from scrflow.core.yaml_files import read_yaml
from scrflow.data.panel.build import Panel
from scrflow.data.panel.frame import panel_from_frame
from scrflow.pipeline.provenance import provenance, provenance_of
from scrflow.pipeline.results import Results
from scrflow.studies.common import reading
from scrflow.studies.common.move import explain_move
from scrflow.studies.common.panel_study import PanelStudy
from scrflow.studies.common.stored_result import StoredResult
from scrflow.studies.common.study import Study
from scrflow.studies.in_process import run_in_process
from scrflow.studies.project import DEFAULTS, study_from
from scrflow.studies.registry import KINDS
from scrflow.studies.study_files import STUDIES

# What a study's settings and provenance call a panel that was passed in.
PASSED_PANEL = "<panel>"


def read_panel(path: str | PathLike[str] | None, **data: Any) -> pd.DataFrame:
    """Read premiums and losses as a study would.

    Parameters
    ----------
    path
        A file, a folder or a glob; None for the source ``schedule_p``, which needs none.
    **data
        The other keys of a study's ``data``, such as ``source`` (by default ``table``), ``sheet``,
        ``columns`` or ``start``. ``entities``, ``lines`` and ``other_lines`` (here ``drop`` by
        default) choose as they do in a study.

    Returns
    -------
    The table of ``panel.csv``: ``entity``, ``line``, ``period``, ``earned_premium``,
    ``incurred_losses``, and the optional amounts that the data has.

    Raises
    ------
    ScrflowError
        For unusable input. Each doubt about the data gives a `ScrflowWarning`.

    Examples
    --------
    >>> import scrflow
    >>> panel = scrflow.read_panel(None, source="schedule_p", lines=["ppauto", "comauto"])
    >>> list(panel.columns[:5])
    ['entity', 'line', 'period', 'earned_premium', 'incurred_losses']
    """
    given = {key: data.pop(key) for key in ("entities", "lines", "other_lines") if key in data}
    choice = {"other_lines": "drop"} | given
    keys = {"model": "premium_risk", "data": {"source": "table", "path": path} | data} | choice
    study = study_from(_plain(keys), "read_panel", defaults=None)
    panel = reading.read_panel(cast(PanelStudy, study))
    warn_of(notice for notice in panel.notices if notice.severity == "warning")
    return as_stored(panel.table)


def run_study(
    study: str | PathLike[str] | Mapping[str, Any], *, panel: pd.DataFrame | None = None
) -> Results:
    """Run a study of any kind in this process. Nothing is written or cached.

    Parameters
    ----------
    study
        A study file, or a dict of its keys. A file in a project's ``config/studies/`` inherits that
        project's ``config/config.yaml``, and its paths count from the project folder. Otherwise
        paths count from the working directory.
    panel
        A frame like that of `read_panel`, in place of the study's ``data``. It is checked as a file
        would be.

    Returns
    -------
    The results, as `load_results` describes them. Their figures are those of ``scrflow run``.

    Raises
    ------
    ScrflowError
        For unusable input. An entity that is left out gives a `ScrflowWarning`; all other warnings
        are in the results' ``notices``.

    Examples
    --------
    >>> import scrflow
    >>> panel = scrflow.read_panel(None, source="schedule_p", lines=["ppauto", "comauto"])
    >>> study = {"model": "premium_risk", "methods": ["calibrated"], "draws": 10_000}
    >>> results = scrflow.run_study(study, panel=panel)
    >>> list(results.allocation["line"])
    ['comauto', 'ppauto']
    """
    if isinstance(study, Mapping):
        name, place, keys, project = "study", "The study", _plain(study), None
    else:
        file = Path(study).expanduser().absolute()
        name, place, keys = file.stem, str(study), read_yaml(file, str(study))
        project = file.parents[2] if file.parent.parts[-2:] == STUDIES.parts else None
    if panel is not None:
        kind = KINDS.get(str(keys.get("model")))
        if kind and not issubclass(kind.settings, PanelStudy):
            raise ScrflowError(f"A {keys['model']} study reads no panel. Leave out `panel`.")
        keys = keys | {"data": {"source": "table", "path": PASSED_PANEL}}
    # One thread, as in a job: sums over several threads round otherwise.
    with chdir(project or "."), threadpool_limits(1):
        defaults = DEFAULTS if project and DEFAULTS.is_file() else None
        results = _run(name, study_from(keys, place, defaults), panel)
    warn_of(notice for notice in results.notices if notice.kind == ENTITY_LEFT_OUT)
    return results


def load_results(folder: str | PathLike[str]) -> Results:
    """Open the results of a study, from this release or an earlier one.

    Parameters
    ----------
    folder
        ``results/<study>``, a copy of it, or a folder that ``write`` has filled. It is opened as it
        stands: run the study first if its data may have changed.

    Returns
    -------
    An object that shows the headline, warnings and capital in a notebook, and has

    - each table as a DataFrame: ``.capital``, ``.allocation`` and so on, or ``.tables`` for all;
    - ``.notices``, each with ``kind``, ``severity``, ``text``, ``entity``, ``line``, ``method`` and
      ``arguments``;
    - ``.models``, the content of each fitted model's JSON file, by its path in the folder;
    - ``.figures``, the report's figures as matplotlib figures, by name;
    - ``.write(folder)``, which saves all this with the report and the workbook.

    Raises
    ------
    ScrflowError
        If the folder holds no finished study, or files that do not belong together.

    Examples
    --------
    >>> import tempfile, scrflow
    >>> data = {"source": "schedule_p"}
    >>> study = {"model": "premium_risk", "data": data, "lines": ["ppauto"], "methods": "sarima"}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     scrflow.run_study(study).write(folder)
    ...     results = scrflow.load_results(folder)
    >>> type(results.figures["forecasts"]).__name__
    'Figure'
    """
    return Results.read(Path(folder).expanduser())


def _run(name: str, study: Study, frame: pd.DataFrame | None) -> Results:
    panel: Panel | None = None
    if frame is not None:
        chooser = cast(PanelStudy, study)
        choice = (chooser.entities, chooser.line_names(), chooser.stated_volumes())
        panel = panel_from_frame(frame, *choice, chooser.other_lines, chooser.takes_any_premium)
        study.check_references()
        checksum = hashlib.sha256(csv_text(frame).encode()).hexdigest()
        made_from = provenance_of(name, study, {PASSED_PANEL: checksum})
    elif advice := study.missing_data():
        raise ScrflowError(f"{name} has no data yet: {advice}.")
    else:
        made_from = provenance(name, study)
    results = run_in_process(study, panel)
    if study.earlier:
        earlier = StoredResult.read(Path(study.earlier).expanduser())
        results += explain_move(earlier, StoredResult.of_results(made_from, results))
    return Results.of(results, made_from)


def _plain(keys: Mapping[str, Any]) -> dict[str, Any]:
    """As YAML would give them: paths as text, and numpy's values as Python's."""

    def convert(value: Any) -> object:
        return value.tolist() if hasattr(value, "tolist") else str(value)

    return to_jsonable_python(dict(keys), fallback=convert)
