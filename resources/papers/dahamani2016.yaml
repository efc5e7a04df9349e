# Published results, as expectations; hobek2016.yaml says how tolerances add up.
citation: "Dahamani (2016), Trilemma Analysis in a P&C Insurance Company"
missing: The company's inputs are not printed.
years: [2016, 2017, 2018, 2019, 2020]
# Tables 5, 8 and 10, in thousand euros. Table 10's row "SCR" is the basic SCR, and its row "BSCR"
# is operational risk.
sub_modules:
  interest: [6595, 7202, 8652, 9702, 10350]
  equity: [13518, 16705, 20157, 23576, 27150]
  property: [17284, 18310, 18899, 19103, 19459]
  spread: [6123, 6123, 6123, 6123, 6123]
  concentration: [3679, 3679, 3679, 3679, 3679]
  default: [1345, 1467, 1454, 1440, 2589]
  non_life: [41609, 42963, 43932, 45310, 47595]
  health: [15524, 16022, 16370, 16869, 17705]
  operational: [5281, 5909, 6162, 6516, 7080]
  own_funds: [70089, 87910, 106747, 122107, 137748]
  earned_premium: [186245, 196974, 205415, 217197, 235992]
tables:
  - {table: "3", title: Projected balance sheet}
  - {table: "4", title: Projected income statement}
  - {table: "5", title: Projected key figures}
  - table: "7"
    from: aggregated
    allow: 0.0002
    reason: &gap "Allowed: 0.02%. Rounding explains 2; the remaining 1 to 2 is steady over the years, as a small currency charge that the table omits would be."
    rows: {Market risk: {take: market}}
    columns: &years
      "2016": {where: {year: 2016}}
      "2017": {where: {year: 2017}}
      "2018": {where: {year: 2018}}
      "2019": {where: {year: 2019}}
      "2020": {where: {year: 2020}}
    published: ["34010 37971 41975 45556 49349"]
  - {table: "8", title: Sub-modules (inputs of the aggregation)}
  - table: "10"
    from: aggregated
    rows:
      Basic SCR: {take: bscr, allow: 0.0002, reason: *gap}
      SCR: {take: scr, allow: 0.0002, reason: *gap}
      Operational risk: {take: operational}
      Solvency ratio (%): {take: solvency_ratio, scale: 100}
    columns: *years
    published:
      - "64743 69057 73034 77081 82716"
      - "70024 - - - 89796"
      - "5281 5909 6162 6516 7080"
      - "100 117 135 146 153"
    cells:
      Operational risk, 2016: {differs: "The later years are 3% of earned premium; this one is not."}
