# Spain's non-life business as one line, from EIOPA's quarterly statistics, in the prices of the last
# quarter. EIOPA gives no claims for 2016.
model: premium_risk
title: Spanish market, in constant prices
data:
  source: eiopa
  path: data/spain-market/SQ_Premiums_Claims_Expenses.csv
  start: 2017Q1
  deflate: {source: ine, path: data/spain-market/76125.csv}
  if_missing: >-
    run `scrflow fetch spain-market`; or download EIOPA's quarterly 'Premiums, claims and expenses'
    and INE's table 76125
entities: [Spain]
