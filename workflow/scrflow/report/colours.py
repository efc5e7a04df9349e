"""Okabe and Ito's colours, which colour-blind readers tell apart."""

BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY, INK, GREY = "#E69F00", "#56B4E9", "#222222", "#888888"
PALETTE = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
