# MADE UP. A non-life insurer that does not exist, under today's rules and those from 2027.
model: standard_formula
title: A made-up insurer
synthetic: true
unit: thousand EUR
calibration: [2020, 2027]
non_proportional_factor: [motor_liability, fire, general_liability]
data:
  path: resources/examples/made-up-insurer/volumes.csv
  holdings: resources/examples/made-up-insurer/holdings.csv
  cash_flows: resources/examples/made-up-insurer/cash_flows.csv
  yield_curve: resources/examples/made-up-insurer/yield_curve.csv
  counterparties: resources/examples/made-up-insurer/counterparties.csv
  experience: resources/examples/made-up-insurer/experience.csv
  triangles: resources/examples/made-up-insurer/triangles.csv
company:
  lapse: 3000
  catastrophe: {natural: 14000, np_property: 0, man_made: 9000, other: 1000}
  health_lapse: 400
  health_catastrophe: 900
  intangibles: 0
  symmetric_adjustment: 0.04
  operations: {premium: 320000, previous_premium: 301000, provisions: 379000}
  adjustment: -18000
  own_funds: 185000
