"""The study kind net_result: capital across copulas and matrices (Bermúdez et al. 2013)."""
