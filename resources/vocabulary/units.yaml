# What a study's `unit`, a header's brackets or a row of units may say. Case, accents and punctuation do
# not count, and the first entry that fits is taken.
scale:
  trillion: [trillion, trillions, trilyon, billón, billones]
  billion: [billion, billions, bn, milyar, miles de millones, mil millones]
  million: [million, millions, m, mn, mm, mln, mio, meur, milyon, millón, millones, "000 000"]
  thousand: [thousand, thousands, k, keur, teur, "000", 000s, "1000", bin, mil, miles]
currency:
  EUR: [eur, avro, euro, euros, meur, keur, teur]
  TRY: [try, tl, ytl, türk lirası, liras turcas]
  USD: [usd, abd doları, dólares estadounidenses]
  GBP: [gbp]
  CHF: [chf]
  CRC: [crc, colones]
  COP: [cop, pesos colombianos]
  MXN: [mxn, pesos mexicanos]
  CLP: [clp, pesos chilenos]
  ARS: [ars, pesos argentinos]
time:
  days: [day, days, d, gün, día, días]
  weeks: [week, weeks, hafta, semana, semanas]
  months: [month, months, m, mo, mth, mths, ay, mes, meses]
  quarters: [quarter, quarters, q, qtr, çeyrek, trimestre, trimestres]
  years: [year, years, y, yr, yrs, yıl, año, años]
share:
  percent: [percent, per cent, pct, yüzde, porcentaje, por ciento]
  basis points: [bp, bps, basis points, baz puan, puntos básicos]
# With one of these in its brackets, a header is not the amount that its other words name.
other_figure:
  count: [number, count, nr, num, adet, adedi, sayı, sayısı, número]
  part: [ceded, ibnr, devredilen, cedida, cedidas, cedidos]
  mean: [average, avg, mean, per policy, ortalama, medio, promedio]
