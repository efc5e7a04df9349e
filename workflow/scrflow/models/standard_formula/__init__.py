"""The Solvency II standard formula and its calibrations."""
