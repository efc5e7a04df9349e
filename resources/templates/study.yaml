# Paths count from the project folder. `scrflow check` says what was understood of the data.
model: premium_risk
data:
  source: $source
  path: $path
  # columns: {earned_premium: My premium header}   # for headers that are not recognised
  # cumulative: true                               # if a table's flows run from 1 January
  # start: 2015Q1                                  # use only periods from here on

# title: My company
# unit: million EUR             # shown beside amounts
# entities: [My company]        # default: all of a table, or a public source's total
other_lines: keep               # or drop: model only the lines that `lines` names
# lines:                        # settings of single lines
#   Motor: {segment: motor_liability}
#   Fire: {sarima: [1, 0, 0, 0, 0, 0], volume: 1200}
# methods: [calibrated]         # default: also the slower ones of Hasgül (2023)
# scenarios:                    # what if, without a refit
#   soft market: {level: 1.1}
#   reinsured: {quota_share: {Fire: 0.3}}
# calibration: 2020             # of the standard formula; default: the one in force
# expense_share: 0.7            # the share of expenses added to losses
