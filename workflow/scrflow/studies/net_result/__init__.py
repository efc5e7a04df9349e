"""The kind net_result: capital under many copulas and margins (Bermúdez et al. 2013)."""
