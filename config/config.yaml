# Defaults that every study inherits. A project folder's own config/config.yaml overrides them,
# and a study file overrides both. Any key of a study may stand here: see docs/settings.md.
seed: 1
draws: 131072
figures:
  formats: [png, pdf]
  dpi: 110
