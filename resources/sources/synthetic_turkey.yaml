# Our own assumptions for the synthetic Turkish market. None of this is data.
seed: 2009
first_quarter: 2009Q1
quarters: 44
expense_share: 0.7
# `premium`: net earned in the first quarter, in million lira. `growth`: a year.
# `expense_ratio`: operating expenses over premium. `seasons`: the first year's swing of the ratio.
lines:
  accident: {sheet: KAZA, premium: 90, growth: 0.13, expense_ratio: 0.40}
  fire: {sheet: YANGIN VE DOĞAL AFETLER, premium: 200, growth: 0.15, expense_ratio: 0.30}
  health:
    {sheet: HASTALIK-SAĞLIK, premium: 300, growth: 0.17, expense_ratio: 0.18,
     seasons: [0.07, 0.03, -0.09, -0.01]}
  mtpl: {sheet: KARA ARAÇLARI SORUMLULUK, premium: 500, growth: 0.19, expense_ratio: 0.20}
  land_vehicle: {sheet: KARA ARAÇLARI, premium: 550, growth: 0.12, expense_ratio: 0.24}
  miscellaneous: {sheet: GENEL ZARARLAR, premium: 110, growth: 0.16, expense_ratio: 0.28}
# Made-up companies and their shares of every line.
companies:
  "8001": {name: Synthetic company A, share: 0.5}
  "8002": {name: Synthetic company B, share: 0.3}
  "8003": {name: Synthetic company C, share: 0.2}
