"""Parametric families of one variable, and their fits."""
