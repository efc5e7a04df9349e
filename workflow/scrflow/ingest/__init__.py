"""From people's files and public statistics to one panel."""
