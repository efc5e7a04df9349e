"""Synthetic files that stand in for unpublished data."""
