# The calibrated model's prior: docs/methods/calibrated.md has its equations.
# Written by benchmarks/fit_prior.py from the design half of the real books: US Schedule P (Casualty
# Actuarial Society) for `annual`; Colombia (Superintendencia Financiera), Costa Rica (SUGESE) and
# EIOPA's countries for `quarterly`. The options of each parameter are assumed, and their chances
# estimated. `year_spread` was settled on those books and on the simulated markets.
all: {mean_ratio: 0.57, ratio_spread: 0.46, loss_lag: 0.09, shrinking_exponent: 0.89}
annual:
  dynamics:
    level_step: {0: 0.099, 0.15: 0.099, 0.3: 0.104, 0.6: 0.113, 1.2: 0.141, 2.5: 0.195, 5: 0.249}
    cycle: {0: 0.328, 0.6: 0.347, 1.5: 0.325}
    cycle_years: {5: 0.282, 7: 0.347, 10: 0.37}
    persistent: {0: 0.198, 0.7: 0.226, 1.5: 0.252, 4: 0.325}
    persistence: {0.35: 0.323, 0.65: 0.348, 0.9: 0.329}
    reversal: {0: 0.398, 0.35: 0.326, 0.7: 0.276}
    seasons: {0: 1.0}
    season_drift: {0: 1.0}
    size_exponent: {0: 0.352, 0.5: 0.339, 1: 0.309}
    degrees: {2: 0.051, 4: 0.132, 10: 0.317, 50: 0.5}
  degrees: {3: 0.145, 4: 0.169, 6: 0.175, 10: 0.174, 20: 0.17, 100: 0.167}
  skews: {0.8: 0.118, 1.0: 0.227, 1.25: 0.256, 1.55: 0.227, 2.0: 0.171}
  volatility_shares: {0: 0.532, 0.5: 0.285, 0.85: 0.183}
  log_deviation: [-2.17, 0.46]
  year_spread: 0.3
quarterly:
  dynamics:
    level_step: {0: 0.17, 0.15: 0.132, 0.3: 0.169, 0.6: 0.169, 1.2: 0.165, 2.5: 0.101, 5: 0.095}
    cycle: {0: 0.355, 0.6: 0.365, 1.5: 0.281}
    cycle_years: {5: 0.277, 7: 0.362, 10: 0.361}
    persistent: {0: 0.309, 0.7: 0.285, 1.5: 0.278, 4: 0.127}
    persistence: {0.35: 0.332, 0.65: 0.305, 0.9: 0.363}
    reversal: {0: 0.312, 0.35: 0.304, 0.7: 0.384}
    seasons: {0: 0.248, 0.5: 0.279, 1.2: 0.249, 3: 0.224}
    season_drift: {0: 0.347, 0.2: 0.392, 0.5: 0.261}
    size_exponent: {0: 0.384, 0.5: 0.322, 1: 0.294}
    degrees: {2: 0.142, 4: 0.306, 10: 0.387, 50: 0.166}
  degrees: {3: 0.394, 4: 0.236, 6: 0.132, 10: 0.092, 20: 0.077, 100: 0.069}
  skews: {0.8: 0.079, 1.0: 0.369, 1.25: 0.288, 1.55: 0.168, 2.0: 0.097}
  volatility_shares: {0: 0.653, 0.5: 0.228, 0.85: 0.119}
  log_deviation: [-2.71, 0.78]
  year_spread: 0.15
