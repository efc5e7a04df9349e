"""The kind standard_formula: a company's SCR and MCR from its tables."""
