"""The version of scrflow."""

__version__ = "0.1.0"
