"""Generators of stand-in data, always labelled synthetic."""
