"""The sections of a premium_risk report."""
