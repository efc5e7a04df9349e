"""The papers' studies that the scoreboard reads. The Snakefile imports this, so it stays light."""

# Each study, with its kind.
PAPER_STUDIES = {
    "hasgul2023": "premium_risk",
    "hobek2016": "combined_ratio",
    "bermudez2013": "net_result",
    "usta2016": "pure_premium",
}
