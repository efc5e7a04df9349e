"""The report of a dfa study."""
