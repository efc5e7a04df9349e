"""A study's figures in the one style: to show in a notebook, or to save."""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from scrflow.core.naming import file_key
from scrflow.core.processes import run_in_processes
from scrflow.core.storage import replacing
from scrflow.report.colours import VERMILION
from scrflow.report.document import Picture
from scrflow.report.language import ENGLISH, say, speaking
from scrflow.report.style import STYLE, localise_ticks

# Without their dates, the same figure gives the same bytes.
METADATA: dict[str, dict[str, None]] = {
    "png": {},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
SCREEN_DPI = 100


@dataclass(frozen=True)
class Drawing:
    """`part` tells apart the figures of one topic, and becomes part of a file's name."""

    entity: str
    topic: str
    caption: str
    draw: Callable[[], Figure]
    part: str = ""


class Gallery(Mapping[str, Figure]):
    """Figures by the names of their files. Each is drawn anew when it is asked for."""

    def __init__(
        self, drawings: Iterable[Drawing], synthetic: bool, language: str = ENGLISH
    ) -> None:
        """`drawings` should be a generator, so that their captions are made in `language`."""
        with speaking(language):
            listed = list(drawings)
        self._language = language
        several = len({drawing.entity for drawing in listed}) > 1
        self._drawings = {_stem(drawing, several): drawing for drawing in listed}
        self._synthetic = synthetic

    def __getitem__(self, name: str) -> Figure:
        figure = self._draw(name, SCREEN_DPI)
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
        run_in_processes([partial(self._save, name, folder, kinds, dpi) for name in self], cores)
        return [
            Picture(drawing.entity, drawing.topic, f"{name}.png", drawing.caption)
            for name, drawing in self._drawings.items()
        ]

    def _draw(self, name: str, dpi: int) -> Figure:
        with rc_context(STYLE), speaking(self._language):
            figure = self._drawings[name].draw()
            localise_ticks(figure)
            if self._synthetic:
                figure.suptitle(say("SYNTHETIC DATA"), x=0.995, ha="right", size=8, color=VERMILION)
            # Laid out once for all file types: with an engine, each of them would be drawn twice.
            figure.set_dpi(dpi)
            FigureCanvasAgg(figure)
            if engine := figure.get_layout_engine():
                engine.execute(figure)
            figure.set_layout_engine(None)
        return figure

    def _save(self, name: str, folder: Path, kinds: Sequence[str], dpi: int) -> None:
        figure = self._draw(name, dpi)
        for kind in kinds:
            with rc_context(STYLE), replacing(folder / f"{name}.{kind}") as scratch:
                figure.savefig(scratch, dpi=dpi, metadata=METADATA[kind])


def _stem(drawing: Drawing, several_entities: bool) -> str:
    owner = file_key(drawing.entity) if several_entities and drawing.entity else ""
    return "-".join(filter(None, [owner, drawing.topic, drawing.part]))


def _png(figure: Figure) -> bytes:
    image = io.BytesIO()
    with rc_context(STYLE):
        figure.savefig(image, format="png")
    return image.getvalue()
