"""Claims development."""
