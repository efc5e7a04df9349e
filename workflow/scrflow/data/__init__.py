"""From users' files to a panel: formats, then parsing, then sources, then the panel."""
