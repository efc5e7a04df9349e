"""A figure as a PNG with a palette: a third of the bytes, and quicker to compress."""

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

PALETTE_SIZE = 256
# The commonest colours are those of areas and lines. The rest only smooth their edges.
EXACT_COLOURS = 48
WHITE = 0xFFFFFFFF


def save_png(figure: Figure, path: Path) -> None:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    image = with_palette(np.asarray(canvas.buffer_rgba()))
    image.save(path, format="png", dpi=(figure.dpi, figure.dpi), compress_level=4)


def with_palette(rgba: np.ndarray) -> Image.Image:
    """Pillow's own quick method would tint the white, and lose pale areas in it."""
    pixels = rgba.view(np.uint32)[..., 0]
    is_inked = pixels != WHITE
    inked = pixels[is_inked]
    packed, counts = np.unique(inked, return_counts=True)
    colours = packed.view(np.uint8).reshape(-1, 4)[:, :3]

    # The palette holds the rounded colours, then the exact ones, then white.
    rounded_count = PALETTE_SIZE - EXACT_COLOURS - 1
    rounded = Image.fromarray(colours[None]).quantize(rounded_count, Image.Quantize.FASTOCTREE)
    entries = np.array(rounded)[0]
    palette = np.full((PALETTE_SIZE, 3), 255, np.uint8)
    palette[entries] = np.asarray(rounded.convert("RGB"))[0]
    commonest = np.argsort(-counts, kind="stable")[:EXACT_COLOURS]
    entries[commonest] = rounded_count + np.arange(len(commonest))
    palette[entries[commonest]] = colours[commonest]

    indices = np.full(pixels.shape, PALETTE_SIZE - 1, np.uint8)
    indices[is_inked] = entries[np.searchsorted(packed, inked)]
    image = Image.fromarray(indices)
    image.putpalette(palette.tobytes())
    return image
