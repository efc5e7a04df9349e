"""A package for each kind of study, their registry, and the loading of study files."""
