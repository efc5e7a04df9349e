"""Catastrophe risk: Articles 119-135 for non-life, 160-163 for health."""
