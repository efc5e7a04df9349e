"""Which of a study's methods need which fitted models."""

# Hasgül's methods, each with the transformation that its SARIMA models are fitted on.
TRANSFORMS = {"sarima": "none", "hybrid": "none", "hybrid_boxcox": "boxcox"}
HYBRIDS = ("hybrid", "hybrid_boxcox")
# These have rules of their own. Any other method is fitted through `MarginModel` alone.
STAGED_METHODS = ("calibrated", *TRANSFORMS)
