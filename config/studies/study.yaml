data:
  path: /work/shared/data/colombia/insurers_quarterly.csv
  source: table
model: premium_risk
