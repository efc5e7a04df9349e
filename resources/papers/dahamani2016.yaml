# Published results, as expectations; hobek2016.yaml says how tolerances add up.
citation: "Dahamani, S. (2016), Trilemma Analysis in a P&C Insurance Company"
missing: The company's inputs are not printed.
overview:
  shown: >-
    that Dahamani's market risk, basic SCR, SCR and solvency ratios follow from the printed
    sub-modules. This tests our aggregation, but not the projection.
  differs: >-
    operational risk in 2016. Market risk is 0.01% above ours in every year, which is more than
    rounding and is not explained.
  waits: the projected accounts and the sub-modules (Tables 3-5 and 8), which need the company's inputs.
synthetic_data: 16 series of 4,000 years from the short rate of Appendix C.
interest: {reversion: 0.12, mean: 0.042, volatility: 0.045, start: 0.009}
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
  - {table: "3", title: Projected balance sheet, evidence: simulation}
  - {table: "4", title: Projected income statement, evidence: simulation}
  - {table: "5", title: Projected key figures, evidence: simulation}
  - table: "7"
    evidence: formula
    from: aggregated
    allow: 0.00012
    reason: &gap "The tolerance of 0.012% covers the remaining gap, and is not derived. Our figure is 3 to 4 lower, and rounding can explain 2. The rest is unexplained, since Dahamani's currency charge is zero."
    rows: {Market risk: {take: market}}
    columns: &years
      "2016": {where: {year: 2016}}
      "2017": {where: {year: 2017}}
      "2018": {where: {year: 2018}}
      "2019": {where: {year: 2019}}
      "2020": {where: {year: 2020}}
    published: ["34010 37971 41975 45556 49349"]
  - {table: "8", title: Sub-modules (inputs of the aggregation), evidence: simulation}
  - table: "10"
    evidence: formula
    from: aggregated
    rows:
      Basic SCR: {take: bscr, allow: 0.00012, reason: *gap}
      SCR: {take: scr, allow: 0.00012, reason: *gap}
      Operational risk: {take: operational, evidence: arithmetic}
      Solvency ratio (%): {take: solvency_ratio, scale: 100, evidence: arithmetic}
    columns: *years
    published:
      - "64743 69057 73034 77081 82716"
      - "70024 - - - 89796"
      - "5281 5909 6162 6516 7080"
      - "100 117 135 146 153"
    cells:
      Operational risk, 2016: {differs: "In the later years it is 3% of earned premium, but not in this one."}
