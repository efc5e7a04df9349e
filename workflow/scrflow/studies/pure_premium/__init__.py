"""The kind pure_premium: an adequate premium and its risk reserve (Usta 2016)."""
