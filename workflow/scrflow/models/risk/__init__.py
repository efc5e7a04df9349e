"""Simulation in replicates, and risk measures with their Monte Carlo error."""
