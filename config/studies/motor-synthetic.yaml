# SYNTHETIC. The method of Höbek (2016), fitted to made-up motor insurers in TSB's layout.
model: combined_ratio
title: Synthetic Turkish motor insurers
data:
  source: tsb
  generate: turkey_motor
  groups: {Synthetic others: others}
entities: [Synthetic large, Synthetic medium, Synthetic small, Synthetic others]
# Made-up factors, which show a factor-based regime. They are not Turkey's.
factors:
  premium: {motor_liability: 0.2, other_motor: 0.15}
  reserve: {motor_liability: 0.1, other_motor: 0.05}
