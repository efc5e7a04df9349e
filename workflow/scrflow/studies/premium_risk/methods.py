"""The internal models of premium risk. The first that a study runs gives its headline."""

# The thesis's methods, each with the transformation that its margins are fitted on.
TRANSFORMS = {"sarima": "none", "hybrid": "none", "hybrid_boxcox": "boxcox"}
HYBRIDS = ("hybrid", "hybrid_boxcox")
METHODS = ("calibrated", *TRANSFORMS)
