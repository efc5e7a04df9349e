# Real data that needs no download: first-year loss ratios of the six Schedule P lines in the
# chainladder package, accident years 1988-2007.
model: premium_risk
title: US market, Schedule P
data:
  source: schedule_p
