"""Dependence between lines: vines, and named and elliptical copulas."""
