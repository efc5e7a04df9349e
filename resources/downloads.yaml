# The register of public files that `scrflow fetch` downloads. Each entry has a rule retrieve_<name>.
# UNVERIFIED: every address is taken from public clients of these sites. None was tried.
#
# listing    how files are found at the address: `file` (it is the file), `tsb` or `eiopa_curves`
# name       of the file in a folder, before its period and suffix. Served names are never used.
# content    `table` (text or a workbook), `workbook` or `archive`
# marks      words, in lower case without accents, that the start of a text file must have
# megabytes  the most that one file may take: many times the size of the copies that were seen
# by_hand    completes "Or, by hand, ..."

tsb:
  title: TSB's income statements
  url: https://www.tsb.org.tr
  listing: tsb
  name: 4 Sirketler Gelir Tablosu Ozet
  content: workbook
  megabytes: 50
  by_hand: >-
    download each quarter's workbook 4 (Şirketler Gelir Tablosu Özet) from TSB's company-level
    financial and technical tables
  paths:
    gate: /Statistic/GetStatisticReportStatus
    list: /Statistic/GetAllStatistics
  query:
    CategoryUrl: finansal-tablolar
    SubCategoryUrl: sirket-bazinda-mali-ve-teknik-tablolar

eiopa_statistics:
  title: EIOPA's premiums, claims and expenses
  url: https://nexteuropa-multisites.s3.eu-west-1.amazonaws.com/www.eiopa.europa.eu/assets/insurance-statistics/SQ_Premiums_Claims_Expenses.csv
  name: SQ_Premiums_Claims_Expenses
  marks: [reporting country, item code]
  megabytes: 100
  by_hand: download the solo quarterly 'Premiums, claims and expenses' from EIOPA's insurance statistics

eiopa_curves:
  title: EIOPA's risk-free rates
  url: https://www.eiopa.europa.eu/tools-and-data/risk-free-interest-rate-term-structures_en
  listing: eiopa_curves
  name: EIOPA_RFR
  content: archive
  megabytes: 100
  by_hand: download the month's archive from EIOPA's risk-free interest rate term structures
  paths:
    # Part of the address of the page of older archives, to which the first page links.
    older: previous-releases

ine:
  title: INE's consumer prices
  # The pattern of this address was seen only for other tables.
  url: https://www.ine.es/jaxiT3/files/t/es/csv_bdsc/76125.csv
  name: "76125"
  marks: [tipo de dato, periodo]
  megabytes: 50
  by_hand: download INE's table 76125 as CSV with semicolons

# For a source that has no address, where the study gives one.
url:
  title: the file at the study's address
  name: download
  megabytes: 200
  by_hand: download it
