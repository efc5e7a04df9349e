"""The report of a pure_premium study."""
