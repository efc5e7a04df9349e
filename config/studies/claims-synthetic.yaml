# SYNTHETIC. The method of Usta (2016), fitted to made-up claims and policies.
model: pure_premium
title: Synthetic motor claims
unit: TRY
data:
  generate: motor_claims
frequency: 0.11
discount_rate: 0.09
classes: {Private vehicle: 0.095, Truck: 0.17}
policies: resources/examples/made-up-policies.csv
policy_count: 100000
