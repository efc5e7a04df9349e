"""The kind dfa: a company's accounts and solvency over years (Dahamani 2016)."""
