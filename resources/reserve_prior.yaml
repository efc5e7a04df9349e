# The calibrated run-off's weights: docs/methods/reserve-risk.md has the equations.
# Written by benchmarks/fit_reserve_prior.py from the design half of US Schedule P (Casualty
# Actuarial Society), year-ends 1991-1996 and 2001-2007. The degrees of freedom are chosen.
booked:
  median: {constant: -0.01, trend: 0.586, gap: 0.141}
  log_scale: {constant: -2.707, spread: 0.399, paid_error: 0.209, incurred_error: 0.169, years: -0.399}
  lower_degrees: 4.0
  upper_degrees: 2.75
  cycle: 0.018
paid:
  median: {constant: -0.029, trend: 0.278}
  log_scale: {constant: -2.345, spread: 0.24, paid_error: 0.56, years: -0.471}
  lower_degrees: 4.0
  upper_degrees: 2.75
  cycle: 0.025
