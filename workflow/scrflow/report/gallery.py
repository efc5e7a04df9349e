"""Draw a study's figures in the one style, and save them with their catalogue."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from scrflow.core.naming import file_key
from scrflow.core.processes import run_in_processes
from scrflow.core.storage import replacing, save
from scrflow.report.colours import VERMILION
from scrflow.report.document import Picture
from scrflow.report.style import STYLE

# Without their dates, the same figure gives the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}


@dataclass(frozen=True)
class Drawing:
    """`part` tells apart the figures of one topic, and becomes part of a file's name."""

    entity: str
    topic: str
    caption: str
    draw: Callable[[], Figure]
    part: str = ""


def save_gallery(
    drawings: Iterable[Drawing],
    folder: Path,
    catalogue: Path,
    settings: Mapping[str, Any],
    processes: int = 1,
) -> None:
    listed = list(drawings)
    several = len({drawing.entity for drawing in listed}) > 1
    stems = [_stem(drawing, several) for drawing in listed]
    folder.mkdir(parents=True, exist_ok=True)
    tasks = [partial(_save, *each, folder, settings) for each in zip(listed, stems, strict=True)]
    run_in_processes(tasks, processes)
    pictures = [
        Picture(drawing.entity, drawing.topic, f"{stem}.png", drawing.caption)
        for drawing, stem in zip(listed, stems, strict=True)
    ]
    save(catalogue, pictures, list[Picture])


def _stem(drawing: Drawing, several_entities: bool) -> str:
    owner = file_key(drawing.entity) if several_entities and drawing.entity else ""
    return "-".join(filter(None, [owner, drawing.topic, drawing.part]))


def _save(drawing: Drawing, stem: str, folder: Path, settings: Mapping[str, Any]) -> None:
    with rc_context(STYLE):
        figure = drawing.draw()
        if settings["synthetic"]:
            figure.suptitle("SYNTHETIC DATA", x=0.995, ha="right", size=8, color=VERMILION)
        # Laid out once for all file types: with an engine, each of them would be drawn twice.
        figure.set_dpi(settings["dpi"])
        FigureCanvasAgg(figure)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)
        for kind in dict.fromkeys(["png", *settings["formats"]]):
            with replacing(folder / f"{stem}.{kind}") as scratch:
                figure.savefig(scratch, dpi=settings["dpi"], metadata=METADATA[kind])
