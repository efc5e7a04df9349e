"""Marginal distributions: their families, fits and descriptions."""
