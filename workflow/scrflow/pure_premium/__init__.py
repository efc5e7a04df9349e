"""The study kind pure_premium: an adequate premium from size and delay (Usta 2016)."""
