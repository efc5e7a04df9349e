"""A study's figures in the one style: to show in a notebook, or to save."""

import gc
import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from scrflow.core.naming import file_key
from scrflow.core.processes import run_in_processes
from scrflow.core.storage import replacing
from scrflow.report.colours import VERMILION
from scrflow.report.document import Picture
from scrflow.report.language import ENGLISH, say, speaking
from scrflow.report.layout import MeasuredLayout
from scrflow.report.png import save_png
from scrflow.report.style import STYLE, localise_ticks
from scrflow.report.ticks import stamp_ticks

# Without their dates, the same figure gives the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
SCREEN_DPI = 100
# Journals want TrueType fonts in a PDF. But embedding one takes as long as the drawing, so a whole
# market's figures get Type 3 fonts.
MOST_WITH_TRUETYPE = 10
QUICK_FONTS: dict[Any, Any] = {"pdf.fonttype": 3}


@dataclass(frozen=True)
class Drawing:
    """`part` tells apart the figures of one topic, and becomes part of a file's name."""

    entity: str
    topic: str
    caption: str
    draw: Callable[[], Figure]
    part: str = ""
    on_paper: bool = False  # of the board paper, and so of no single entity


class Gallery(Mapping[str, Figure]):
    """Figures by the names of their files. Each is drawn anew when it is asked for."""

    def __init__(
        self, drawings: Iterable[Drawing], synthetic: bool, language: str = ENGLISH
    ) -> None:
        """`drawings` should be a generator, so that their captions are made in `language`."""
        with speaking(language):
            listed = list(drawings)
        self._language = language
        entities = len({drawing.entity for drawing in listed if not drawing.on_paper})
        self._drawings = {_stem(drawing, entities > 1): drawing for drawing in listed}
        self._style = STYLE | QUICK_FONTS if entities > MOST_WITH_TRUETYPE else STYLE
        self._synthetic = synthetic

    def __getitem__(self, name: str) -> Figure:
        with rc_context(STYLE):
            figure = self._draw(name, SCREEN_DPI)
            figure.set_layout_engine(None)
        # A notebook shows a figure by itself only after pyplot has been used.
        vars(figure)["_repr_png_"] = partial(_png, figure)
        return figure

    def __iter__(self) -> Iterator[str]:
        return iter(self._drawings)

    def __len__(self) -> int:
        return len(self._drawings)

    def __repr__(self) -> str:
        return f"Figures: {', '.join(self)}"

    def save(self, folder: Path, formats: Sequence[str], dpi: int, cores: int = 1) -> list[Picture]:
        """Always as PNG too, which the report shows."""
        folder.mkdir(parents=True, exist_ok=True)
        kinds = list(dict.fromkeys(["png", *formats]))
        tasks = [partial(self._save, name, folder, kinds, dpi) for name in self]
        with _collecting_only_new_objects():
            run_in_processes(tasks, cores)
        return [
            Picture(drawing.entity, drawing.topic, f"{name}.png", drawing.caption)
            for name, drawing in self._drawings.items()
        ]

    def _draw(self, name: str, dpi: int) -> Figure:
        with speaking(self._language):
            figure = self._drawings[name].draw()
            localise_ticks(figure)
            if self._synthetic:
                figure.suptitle(say("SYNTHETIC DATA"), x=0.995, ha="right", size=8, color=VERMILION)
        figure.set_dpi(dpi)
        FigureCanvasAgg(figure)
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        return figure

    def _save(self, name: str, folder: Path, kinds: Sequence[str], dpi: int) -> None:
        with rc_context(self._style):
            figure = self._draw(name, dpi)
            if isinstance(figure.get_layout_engine(), MeasuredLayout):
                stamp_ticks(figure)
            # Laid out once for all file types: with an engine, each of them would be drawn twice.
            figure.set_layout_engine(None)
            for kind in kinds:
                with replacing(folder / f"{name}.{kind}") as scratch:
                    if kind == "png":
                        save_png(figure, scratch)
                    else:
                        figure.savefig(scratch, dpi=dpi, metadata=METADATA[kind])


@contextmanager
def _collecting_only_new_objects() -> Iterator[None]:
    """Figures leave much garbage, and each collection would go through all the libraries too."""
    was_frozen = gc.get_freeze_count() > 0
    gc.freeze()
    try:
        yield
    finally:
        if not was_frozen:
            gc.unfreeze()


def _stem(drawing: Drawing, several_entities: bool) -> str:
    owner = file_key(drawing.entity) if several_entities and drawing.entity else ""
    return "-".join(filter(None, [owner, drawing.topic, drawing.part]))


def _png(figure: Figure) -> bytes:
    image = io.BytesIO()
    with rc_context(STYLE):
        figure.savefig(image, format="png")
    return image.getvalue()
