"""SARIMA models, chosen and fitted as by Hasgül (2023)."""
