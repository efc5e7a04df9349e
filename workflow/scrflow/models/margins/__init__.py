"""Models of one line's loss ratios, and distributions of one variable."""
