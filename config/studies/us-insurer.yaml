# A real company from its triangles to its capital, at the end of 2007. Of all companies in Schedule
# P, it has the most lines with ten years of positive payments and of premium above a million USD.
# It played no part in fitting the calibrated model.
model: underwriting_risk
title: A US insurer, Schedule P
data:
  source: schedule_p
entities: 5185
# Scenarios reuse the fitted models and the draws of the base case.
scenarios:
  quota_share: {quota_share: {ppauto: 0.3, wkcomp: 0.3}}
  adverse_development: {adverse_development: {attachment: 1.05, limit: 0.2}}
