# The size of the experiment on known truths. The calibrated model's design was settled on seeds
# below 100. Hasgül's methods take about ten times as long a panel, so they get fewer,
# but sixty: the mean chance comes mostly from the few panels whose history misleads.
first_seed: 1000
draws: 16384
futures: 100000
panels:
  calibrated:
    normal: 100
    student: 100
    skewed: 100
    normal_varied: 100
    student_varied: 100
    skewed_varied: 100
    normal_independent: 100
    student_independent: 100
    skewed_independent: 100
    normal_correlated: 100
    student_correlated: 100
    skewed_correlated: 100
    cycles: 200
    level_shifts: 100
    common_shocks: 100
    annual: 100
  sarima: {normal: 60, student: 60, skewed: 60}
  hybrid: {normal: 60, student: 60, skewed: 60}
  hybrid_boxcox: {normal: 60, student: 60, skewed: 60}
