"""Evidence for the figures: what is reproduced of the papers."""
