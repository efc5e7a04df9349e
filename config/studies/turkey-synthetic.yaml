# SYNTHETIC. A quarterly market drawn from the models that Hasgül (2023) publishes, written as
# workbooks in TSB's layout and read back. Its capital says nothing about the Turkish market.
model: premium_risk
title: Synthetic Turkish market
data:
  source: tsb
  generate: turkey_market
calibration: hasgul2023
other_lines: drop
lines:
  KAZA: {segment: income_protection}
  YANGIN VE DOĞAL AFETLER: {segment: fire}
  HASTALIK-SAĞLIK: {segment: medical_expense}
  KARA ARAÇLARI SORUMLULUK: {segment: motor_liability}
  KARA ARAÇLARI: {segment: other_motor}
  GENEL ZARARLAR: {segment: miscellaneous}
