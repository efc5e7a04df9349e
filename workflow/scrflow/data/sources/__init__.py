"""A reader for each source of premiums and losses."""
