"""The Solvency II standard formula; articles are those of Regulation (EU) 2015/35."""
