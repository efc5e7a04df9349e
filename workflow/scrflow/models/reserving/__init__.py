"""Claims development: the chain ladder, its errors, and models of the next year's run-off."""
