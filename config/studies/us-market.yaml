# Real data that needs no download: first-year loss ratios of the six Schedule P lines in the
# chainladder package, accident years 1988-2007.
model: premium_risk
title: US market, Schedule P
data:
  source: schedule_p
events:
  missing premium: {lines: wkcomp, periods: 2001}   # the source lacks much of that year's premium
# Scenarios reuse the fitted models and the draws of the base case.
scenarios:
  soft_market: {level: 1.1, volatility: 1.25}
  lines_move_together: {dependence: 0.5}
  medmal_reinsured: {quota_share: {medmal: 0.5}, stop_loss: {othliab: {attachment: 0.8}}}
mix: {ppauto: [0.5, 0.8], wkcomp: [0.05, 0.3], comauto: [0.02, 0.2]}
