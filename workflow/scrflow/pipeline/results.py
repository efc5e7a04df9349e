"""A study's results in Python, whether they were just computed or read from their folder."""

import io
import json
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from scrflow.core.errors import ScrflowError, ScrflowWarning, listing, suggestion
from scrflow.core.notices import Notice, warning
from scrflow.core.storage import csv_text, load, read_csv, write_json, write_text
from scrflow.pipeline.finished import altered_files
from scrflow.pipeline.report_files import REPORT_FILES, write_report_files
from scrflow.report.document import Document, Provenance, Summary, summarise
from scrflow.report.gallery import Gallery
from scrflow.report.pages import notebook_summary
from scrflow.studies.common.kind import kind_module
from scrflow.studies.common.reporting import compose_document
from scrflow.studies.common.results import StudyResults
from scrflow.studies.registry import KINDS, report_settings

# Tables that only some studies have, beyond those of their kind.
FURTHER_TABLES = ("panel", "move", "backtest_full", "backtest_full_forecasts")


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """A study's tables, notices, models and figures. `scrflow.load_results` describes them."""

    # As stored, so that changing a table in a notebook changes neither report nor files.
    _csv: Mapping[str, str]
    _notices: list[Notice]
    _documents: Mapping[str, Any]
    _provenance: Provenance
    _earlier: Path | None = None  # the folder that the study compared with

    @classmethod
    def of(cls, results: StudyResults, provenance: Provenance) -> "Results":
        names = [name for name in _table_names(provenance) if name in results.tables]
        texts = {name: csv_text(results.tables[name]) for name in names}
        return cls(texts, results.notices, results.models, provenance, _earlier_of(provenance))

    @classmethod
    def read(cls, folder: Path) -> "Results":
        if not (folder / "provenance.json").is_file():
            raise ScrflowError(f"{folder} holds no finished study. Give one like results/<study>.")
        if altered := altered_files(folder):
            raise ScrflowError(
                f"{folder} is not as its last finished run left it: see {listing(altered)}. A "
                "later run was cut short, or files were edited. Run the study again."
            )
        provenance = json.loads((folder / "provenance.json").read_bytes())
        files = {name: folder / f"{name}.csv" for name in _table_names(provenance)}
        texts = {name: file.read_bytes().decode() for name, file in files.items() if file.exists()}
        if "capital" not in texts:
            raise ScrflowError(f"{folder} has lost its capital.csv. Run the study again.")
        models = {
            file.relative_to(folder).as_posix(): json.loads(file.read_bytes())
            for file in _model_files(folder)
        }
        return cls(texts, _read_notices(folder), models, provenance, _earlier_of(provenance))

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self._parsed()

    @property
    def notices(self) -> list[Notice]:
        return list(self._document.notices)

    @cached_property
    def models(self) -> dict[str, Any]:
        """One that could not be fitted holds `left_out`, with the reason."""
        documents = json.loads(json.dumps(self._documents))
        return {path: document.get("content", document) for path, document in documents.items()}

    @cached_property
    def figures(self) -> Gallery:
        draw = kind_module(self._keys["model"], "figures").drawings
        settings = report_settings(self._keys)
        drawings = draw(self._results(), settings)
        return Gallery(drawings, self._provenance["synthetic"], settings.language)

    def write(self, folder: str | PathLike[str]) -> None:
        """Save tables, models, figures, report and workbook, as in ``results/<study>``.

        It replaces what an earlier `write` left there, and refuses to overwrite anything else.
        """
        folder = Path(folder).expanduser()
        if folder.resolve() == self._earlier:
            raise ScrflowError(f"{folder} is the study's `earlier`. Write to another folder.")
        tables = {folder / f"{name}.csv": text for name, text in self._csv.items()}
        _make_room(folder, [*tables, *(folder / name for name in REPORT_FILES)])
        for path, text in tables.items():
            write_text(path, text)
        for name, document in self._documents.items():
            write_json(folder / name, document)
        style = self._keys["figures"]
        pictures = self.figures.save(folder / "figures", style["formats"], style["dpi"])
        write_report_files(folder, self._document, pictures, list(tables), self._provenance)

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._csv:
            raise AttributeError(f"There is no table '{name}'. {suggestion(name, self._csv)}")
        return self.tables[name]

    def __dir__(self) -> list[str]:
        return [*self._csv, "figures", "models", "notices", "tables", "write"]

    def __repr__(self) -> str:
        summary = self._summary
        lines = [summary.title, *summary.headline]
        lines += [f"Warning: {text}" for text in summary.warnings]
        return "\n  ".join([*lines, f"Tables: {', '.join(self._csv)}"])

    def _repr_html_(self) -> str:
        capital = read_csv(io.StringIO(self._csv["capital"])).query("scenario == 'base'")
        shown = capital.drop(columns="scenario").to_html(index=False, na_rep="", max_rows=40)
        return notebook_summary(self._summary, shown, list(self._csv))

    @property
    def _keys(self) -> dict[str, Any]:
        return self._provenance["settings"]

    @cached_property
    def _document(self) -> Document:
        return compose_document(self._keys["model"], self._results(), report_settings(self._keys))

    @property
    def _summary(self) -> Summary:
        return summarise(self._document, self._provenance)

    def _parsed(self) -> dict[str, pd.DataFrame]:
        return {name: read_csv(io.StringIO(text)) for name, text in self._csv.items()}

    def _results(self) -> StudyResults:
        return StudyResults(self._parsed(), self._notices, self._documents)


def _earlier_of(provenance: Provenance) -> Path | None:
    earlier = provenance["settings"].get("earlier")
    return Path(earlier).expanduser().resolve() if earlier else None


def _table_names(provenance: Provenance) -> list[str]:
    kind = provenance["settings"]["model"]
    if kind not in KINDS:
        raise ScrflowError(f"This scrflow does not know the kind {kind}. Upgrade scrflow.")
    return list(dict.fromkeys([*KINDS[kind].tables, *FURTHER_TABLES]))


def _model_files(folder: Path) -> list[Path]:
    return sorted([*folder.glob("model.json"), *folder.glob("models/**/[!.]*.json")])


def _read_notices(folder: Path) -> list[Notice]:
    if (folder / "notices.json").exists():
        return load(folder / "notices.json", list[Notice])
    # Format version 1 kept them only with the report's text.
    if (folder / "work/document.json").exists():
        earlier = warning(
            "earlier_release",
            "An earlier release computed these figures. Texts and tests describe today's methods, "
            "and may not hold for them. Run the study again.",
        )
        return [earlier, *load(folder / "work/document.json", Document).notices]
    text = f"{folder} has lost its notices. Read its warnings in report.html."
    warnings.warn(text, ScrflowWarning, stacklevel=4)
    return []


def _make_room(folder: Path, targets: list[Path]) -> None:
    if (folder / "work").is_dir():
        raise ScrflowError(f"{folder} belongs to `scrflow run`. Write to another folder.")
    figures = [file for kind in ("png", "pdf", "svg") for file in folder.glob(f"figures/*.{kind}")]
    present = [*filter(Path.exists, targets), *_model_files(folder), *figures]
    if (folder / "provenance.json").exists():
        earlier = _table_names(json.loads((folder / "provenance.json").read_bytes()))
        for file in [
            *present,
            folder / "record.json",
            *(folder / f"{name}.csv" for name in earlier),
        ]:
            file.unlink(missing_ok=True)
    elif present:
        raise ScrflowError(f"{present[0]} is in the way. Move it, or write to another folder.")
