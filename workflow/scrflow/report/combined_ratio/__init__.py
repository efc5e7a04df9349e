"""The report of a combined_ratio study."""
