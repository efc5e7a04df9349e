# The layout of the Insurance Association of Turkey's company-level income statement summary.
# Inferred from extracts and public parsers for 2020-2026; no original workbook was seen.
total_sheet: HAYATDISI
line_sheets:
  [KAZA, HASTALIK-SAĞLIK, KARA ARAÇLARI, RAYLI ARAÇLAR, HAVA ARAÇLARI, SU ARAÇLARI, NAKLİYAT,
   YANGIN VE DOĞAL AFETLER, GENEL ZARARLAR, KARA ARAÇLARI SORUMLULUK, HAVA ARAÇLARI SORUMLULUK,
   SU ARAÇLARI SORUMLULUK, GENEL SORUMLULUK, KREDİ, KEFALET, FİNANSAL KAYIPLAR, HUKUKSAL KORUMA,
   DESTEK]
# Each is part of the line beside it. The last two parents are unverified.
subset_sheets:
  KASKO: KARA ARAÇLARI
  TRAFİK: KARA ARAÇLARI SORUMLULUK
  MÜHENDİSLİK SİGORTALARI: GENEL ZARARLAR
  DEV. DEST. TARIM SİGORTALARI: GENEL ZARARLAR
other_sheets:
  [Gelir Tablosu, Branş Kırılımlı Analiz, Hayatdışı Branşlar, Hayat Branşlar, HAYAT, HAYAT TOPLAM,
   HAYAT GRUBU TOPLAM, EMEKLİLİK, MALI]
market_code: "9000"
market_type: T (HD)
total_codes: ["9000", "9001", "9002", "9003"]
non_life_type: HD

# Sums of accounts. Income is positive in the workbook and costs negative, so `sign` turns costs.
# An account under `optional` counts as zero where a workbook has no column for it.
optional: ["602", "60201", "60003", "60103"]
unexpired_risk: ["602", "60201"]
measures:
  net:
    earned_premium: {sign: 1, accounts: ["600", "601", "602"]}
    incurred_losses: {sign: -1, accounts: ["610", "611"]}
    expenses: {sign: -1, accounts: ["614"]}
    written_premium: {sign: 1, accounts: ["600"]}
    paid_losses: {sign: -1, accounts: ["610"]}
    outstanding_claims: {sign: -1, accounts: ["611011", "611021"]}  # unverified
  gross:
    earned_premium: {sign: 1, accounts: ["60001", "60003", "60101", "60103", "60201"]}
    incurred_losses: {sign: -1, accounts: ["61001", "61101"]}
    expenses: {sign: -1, accounts: ["614"]}
    written_premium: {sign: 1, accounts: ["60001"]}
    paid_losses: {sign: -1, accounts: ["61001"]}
    outstanding_claims: {sign: -1, accounts: ["611011"]}
