# SYNTHETIC. The method of Bermúdez et al. (2013), fitted to made-up accounts by branch, in
# the layout that we expect of DGSFP's, deflated by a made-up index.
model: net_result
title: Synthetic Spanish market
unit: million EUR
data:
  source: dgsfp
  generate: spain_accounts
  deflate: {path: resources/examples/synthetic-prices.csv}
  groups: {Synthetic Spain: [Spain]}
reserve_volumes:
  {motor_liability: 5500, other_motor: 1000, marine_aviation_transport: 500, fire: 2400,
   general_liability: 4000, credit_suretyship: 800, legal_expenses: 120, assistance: 60,
   miscellaneous: 200}
