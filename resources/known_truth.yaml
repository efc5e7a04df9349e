# The size of the experiment on known truths. The calibrated model's design was settled on seeds
# below 100. The thesis's methods take about ten times as long a panel, so they get fewer.
first_seed: 1000
draws: 16384
futures: 100000
panels:
  calibrated:
    {normal: 150, student: 150, skewed: 150, cycles: 120, level_shifts: 120, common_shocks: 120, annual: 120}
  sarima: {normal: 10, student: 10, skewed: 10}
  hybrid: {normal: 10, student: 10, skewed: 10}
  hybrid_boxcox: {normal: 10, student: 10, skewed: 10}
