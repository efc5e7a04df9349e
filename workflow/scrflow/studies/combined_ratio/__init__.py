"""The kind combined_ratio: premium and reserve risk by one ratio a line (Höbek 2016)."""
