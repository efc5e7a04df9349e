# Bermúdez, Ferri and Guillén (2013) from their published inputs: predictions and coefficients of
# variation of Table 2, volumes of Table 1 (the larger of two years' premiums). The last line's 1.38
# and 1.75 are read as 138% and 175%.
model: net_result
title: Spanish market, as in Bermúdez et al. (2013)
unit: billion EUR
draws: 1048576
parameters:
  entity: Spain
  lines:
    Motor Vehicle Liability:
      segment: motor_liability
      premium_volume: 5.78
      reserve_volume: 5.22
      earned_premium: [6.82, 0.1]
      incurred_losses: [5.13, 0.06]
      expenses: [1.26, 0.09]
      other_expenses: [-0.01, 0.53]
    Other Motor:
      segment: other_motor
      premium_volume: 4.81
      reserve_volume: 1.00
      earned_premium: [5.41, 0.06]
      incurred_losses: [3.86, 0.02]
      expenses: [0.92, 0.04]
      other_expenses: [0.03, 0.21]
    Marine, Aviation, Transport:
      segment: marine_aviation_transport
      premium_volume: 0.42
      reserve_volume: 0.59
      earned_premium: [0.48, 0.06]
      incurred_losses: [0.32, 0.11]
      expenses: [0.12, 0.08]
      other_expenses: [0.008, 0.18]
    Fire:
      segment: fire
      premium_volume: 6.87
      reserve_volume: 2.65
      earned_premium: [7.63, 0.03]
      incurred_losses: [4.71, 0.03]
      expenses: [2.10, 0.04]
      other_expenses: [0.12, 0.1]
    Third Party Liability:
      segment: general_liability
      premium_volume: 1.21
      reserve_volume: 4.33
      earned_premium: [1.63, 0.14]
      incurred_losses: [0.90, 0.21]
      expenses: [0.33, 0.09]
      other_expenses: [0.02, 0.18]
    Credit, Suretyship:
      segment: credit_suretyship
      premium_volume: 0.49
      reserve_volume: 0.90
      earned_premium: [0.55, 0.03]
      incurred_losses: [1.03, 0.71]
      expenses: [0.37, 0.39]
      other_expenses: [0.02, 0.55]
    Legal Expenses:
      segment: legal_expenses
      premium_volume: 0.16
      reserve_volume: 0.12
      earned_premium: [0.19, 0.09]
      incurred_losses: [0.09, 0.09]
      expenses: [0.04, 0.07]
      other_expenses: [0.0009, 0.42]
    Assistance:
      segment: assistance
      premium_volume: 0.67
      reserve_volume: 0.06
      earned_premium: [0.74, 0.06]
      incurred_losses: [0.53, 0.08]
      expenses: [0.13, 0.06]
      other_expenses: [0.01, 0.08]
    Miscellaneous:
      segment: miscellaneous
      premium_volume: 1.90
      reserve_volume: 0.21
      earned_premium: [1.96, 0.01]
      incurred_losses: [0.77, 0.02]
      expenses: [0.69, 0.04]
      other_expenses: [0.04, 0.11]
    N.P. Property:
      segment: np_property
      premium_volume: 1.85
      reserve_volume: 0.00
      earned_premium: [1.84, 0.05]
      incurred_losses: [0.69, 0.41]
      expenses: [0.34, 0.32]
    N.P. Casualty:
      segment: np_casualty
      premium_volume: 0.07
      reserve_volume: 0.00
      earned_premium: [0.07, 0.08]
      incurred_losses: [0.03, 0.12]
      expenses: [0.02, 0.06]
    N.P. MAT:
      segment: np_marine
      premium_volume: 0.23
      reserve_volume: 0.00
      earned_premium: [0.23, 0.08]
      incurred_losses: [0.46, 1.38]
      expenses: [0.39, 1.75]
