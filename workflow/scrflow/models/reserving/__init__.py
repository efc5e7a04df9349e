"""Claims development: the chain ladder, and Mack's standard error of its reserve."""
