"""Dynamic financial analysis, after Dahamani (2016). Paths run along the last axis."""
