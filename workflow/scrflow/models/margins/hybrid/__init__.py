"""Neural networks on SARIMA residuals, as by Hasgül (2023)."""
