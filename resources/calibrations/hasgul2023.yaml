# Hasgül's (2023) Table 2.3 equals the regulation's matrices, so only its deviations stand here.
title: The standard formula as Hasgül (2023) applies it
based_on: "2015"
provisions:
  - article: Hasgül (2023), Table 2.1
    verified: paper
    premium_sigma: {medical_expense: 0.04, income_protection: 0.04}
    non_proportional_factor: {motor_liability: 1.0, fire: 1.0, general_liability: 1.0}
