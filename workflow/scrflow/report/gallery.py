"""Draw a study's figures in the one style, and save them with their catalogue."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.figure import Figure

from scrflow.naming import file_key
from scrflow.report.colours import VERMILION
from scrflow.report.document import Picture
from scrflow.report.style import STYLE
from scrflow.storage import save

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
    drawings: Iterable[Drawing], folder: Path, catalogue: Path, settings: Mapping[str, Any]
) -> None:
    listed, pictures = list(drawings), []
    several = len({drawing.entity for drawing in listed}) > 1
    folder.mkdir(parents=True, exist_ok=True)
    for drawing in listed:
        owner = file_key(drawing.entity) if several and drawing.entity else ""
        stem = "-".join(filter(None, [owner, drawing.topic, drawing.part]))
        _save(drawing, folder, stem, settings)
        pictures.append(Picture(drawing.entity, drawing.topic, f"{stem}.png", drawing.caption))
    save(catalogue, pictures, list[Picture])


def _save(drawing: Drawing, folder: Path, stem: str, settings: Mapping[str, Any]) -> None:
    with rc_context(STYLE):
        figure = drawing.draw()
        if settings["synthetic"]:
            figure.suptitle("SYNTHETIC DATA", x=0.995, ha="right", size=8, color=VERMILION)
        for kind in dict.fromkeys(["png", *settings["formats"]]):
            figure.savefig(folder / f"{stem}.{kind}", dpi=settings["dpi"], metadata=METADATA[kind])
            # The layout is the slow part, and one serves all file types.
            figure.set_layout_engine("none")
