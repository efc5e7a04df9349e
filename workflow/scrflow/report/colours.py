"""Okabe and Ito's colours, which colour-blind readers tell apart."""

from colorsys import hsv_to_rgb

BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, INK, GREY = "#E69F00", "#56B4E9", "#222222", "#888888"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
SPARE_COLOURS = ("#882255", SKY, "#999933", "#332288")  # with Paul Tol's wine, olive and indigo


def spare_colour(number: int) -> str:
    """For series without a fixed colour. Past the list, golden-ratio steps keep the hues apart."""
    if number < len(SPARE_COLOURS):
        return SPARE_COLOURS[number]
    return "#" + bytes(round(255 * c) for c in hsv_to_rgb(0.618 * number % 1, 0.7, 0.6)).hex()
