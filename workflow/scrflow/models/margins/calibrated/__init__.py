"""The method calibrated: a forecast that carries the uncertainty of its own model."""
