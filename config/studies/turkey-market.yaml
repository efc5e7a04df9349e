# Today's Turkish non-life market, in the six lines of Hasgül (2023). It starts in 2020, since the
# workbooks' layout is known only from then. Amounts are not adjusted for inflation.
model: premium_risk
title: Turkish market
data:
  source: tsb
  path: data/turkey-market
  start: 2020Q1
  if_missing: >-
    run `scrflow fetch turkey-market`; or download workbook 4 (Şirketler Gelir Tablosu Özet) for
    each quarter from 2020 from the Insurance Association of Turkey
other_lines: drop
lines:
  KAZA: {segment: income_protection}
  YANGIN VE DOĞAL AFETLER: {segment: fire}
  HASTALIK-SAĞLIK: {segment: medical_expense}
  KARA ARAÇLARI SORUMLULUK: {segment: motor_liability}
  KARA ARAÇLARI: {segment: other_motor}
  GENEL ZARARLAR: {segment: miscellaneous}
