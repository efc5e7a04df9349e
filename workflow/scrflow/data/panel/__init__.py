"""The figures of all files as one checked table by entity, line and period."""
