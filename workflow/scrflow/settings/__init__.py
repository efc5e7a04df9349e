"""Study files: their schema, loading and reference."""
