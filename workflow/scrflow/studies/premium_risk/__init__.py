"""The kind premium_risk: from loss ratios to capital (Hasgül 2023)."""
