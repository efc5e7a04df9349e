"""The internal models of premium risk."""

# Each with the transformation that its margins are fitted on.
TRANSFORMS = {"sarima": "none", "hybrid": "none", "hybrid_boxcox": "boxcox"}
HYBRIDS = ("hybrid", "hybrid_boxcox")
