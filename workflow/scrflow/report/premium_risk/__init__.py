"""The report of a premium_risk study."""
