# Hasgül (2023) on the real Turkish market, with the published orders (Tables 5.4 and 5.12) and
# networks (Tables 5.8 and 5.12). Matching the six lines to TSB's sheets is our assumption.
model: premium_risk
title: Turkish market, as in Hasgül (2023)
data:
  source: tsb
  path: data/hasgul2023
  start: 2009Q1
  end: 2019Q4
  if_missing: >-
    run `scrflow fetch hasgul2023`; or download workbook 4 (Şirketler Gelir Tablosu Özet) for each
    quarter of 2009-2019 from the Insurance Association of Turkey
calibration: hasgul2023
holdout: 4
refit: false
other_lines: drop
lines:
  KAZA:
    segment: income_protection
    sarima: [1, 1, 1, 0, 0, 0]
    network: [1, 1, 2]
    boxcox_sarima: [0, 1, 2, 0, 0, 0]
    boxcox_network: [1, 1, 5]
  YANGIN VE DOĞAL AFETLER:
    segment: fire
    sarima: [0, 0, 0, 0, 0, 0]
    network: [2, 1, 4]
    boxcox_network: [1, 1, 2]
  HASTALIK-SAĞLIK:
    segment: medical_expense
    sarima: [1, 1, 0, 0, 1, 1]
    network: none
    boxcox_sarima: [1, 1, 0, 1, 1, 0]
  KARA ARAÇLARI SORUMLULUK:
    segment: motor_liability
    sarima: [1, 0, 0, 0, 0, 0]
    network: [1, 1, 3]
    boxcox_network: [1, 1, 1]
  KARA ARAÇLARI:
    segment: other_motor
    sarima: [0, 1, 1, 0, 0, 0]
    network: [1, 0, 3]
    boxcox_network: [1, 1, 2]
  GENEL ZARARLAR:
    segment: miscellaneous
    sarima: [0, 0, 0, 0, 0, 0]
    network: [1, 0, 6]
    boxcox_network: [1, 1, 6]
