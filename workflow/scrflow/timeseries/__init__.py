"""Margins: SARIMA, the Box-Cox transformation and the autoregressive network."""
