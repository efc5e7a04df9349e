"""The report of a standard_formula study."""
