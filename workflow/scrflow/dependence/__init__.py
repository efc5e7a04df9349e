"""Vine copulas."""
