# Published results, as expectations; hobek2016.yaml says how tolerances add up.
citation: "Usta, E. (2016), Risk Premium Estimation in MTPL Insurance Using Copula: Turkey Case"
missing: The study usta2016 has not been run.
overview:
  shown: >-
    the mean present value of a claim, its VaR and CTE, and the pure premium of Table 4.5, simulated
    from the fitted parameters. The premiums by vehicle are multiples of that mean.
  differs: >-
    the risk capital and the 3σ premium, which do not follow from Usta's own figures. Also the
    ultimate frequency (set by judgement), the worked example and two roundings of Table 4.3.
  waits: the fits (Tables 4.1 and 4.2), which need the 3,309 claims; and the counts behind Table 4.4.
synthetic_data: 16 samples of 3,309 claims from the model of section 4.3, with the families known.
claims: 3309
model:
  margins:
    size: {family: lognormal, parameters: [6.885, 1.2531]}
    delay: {family: lognormal, parameters: [4.344, 0.9596]}
  copula: {family: clayton, parameters: [0.4155]}
mature_years: 4
example_gross_premium: 300
policies_and_claims:
  [[2010, 11745633, 1332870], [2011, 12942474, 1436048], [2012, 13862901, 1505141],
   [2013, 14111306, 1408221], [2014, 15062936, 1381967], [2015, 15522432, 1471656]]
tables:
  - {table: "4.1", title: Descriptive statistics, reason: &private "The 3,309 claims are not published."}
  - {table: "4.2", title: Coefficients of association, reason: *private}
  - table: Section 4.4.2
    evidence: arithmetic
    from: parameters
    take: value
    rows: {Clayton's θ: {where: {variable: copula}}}
    columns: {"": {}}
    published: ["0.4155"]
  - table: "4.3"
    evidence: arithmetic
    from: frequencies
    take: frequency
    rows: {Frequency: {}}
    columns:
      "2010": {where: {year: 2010}}
      "2011": {where: {year: 2011}}
      "2012": {where: {year: 2012}}
      "2013": {where: {year: 2013}}
      "2014": {where: {year: 2014}}
      "2015": {where: {year: 2015}}
    published: ["0.1135 0.1109 0.1086 0.0998 0.0918 0.0948"]
    cells:
      Frequency, 2011: {differs: "The printed counts give 0.11096, which rounds to 0.1110."}
      Frequency, 2014: {differs: "The printed counts give 0.091746, which rounds to 0.0917."}
  - table: Section 4.6
    evidence: arithmetic
    from: ultimate
    take: value
    differs: "Usta sets it by judgement, above the frequency of every year. Ours pools the years of age 4 and more."
    rows: {Ultimate frequency: {}}
    columns: {"": {}}
    published: ["0.1147"]
  - {table: "4.4", title: Frequencies by vehicle type, evidence: arithmetic, reason: The counts behind them are not published.}
  - table: "4.5"
    evidence: simulation
    from: capital
    take: value
    reason: "Three standard errors of the statistic on Usta's 100 samples, plus three of ours."
    rows:
      Mean present value: {from: premium, take: mean_present_value, where: {class: all}, plus: 13}
      Standard error: {where: {basis: mean_present_value, measure: sd}, plus: 8.4, error: mc_error}
      VaR: {where: {basis: mean_present_value, measure: var}, plus: 26, error: mc_error}
      CTE: {where: {basis: mean_present_value, measure: tvar}, plus: 30, error: mc_error}
      Pure premium: {from: premium, take: pure_premium, where: {class: all}, plus: 1.5}
      Risk capital:
        where: {basis: unexpected, measure: tvar}
        differs: "It does not follow from the printed CTE and mean, which give 8.67 a policy and 2.25 million in all."
      Risk capital a policy:
        from: worked
        where: {item: per_policy}
        differs: "It does not follow from the printed CTE and mean, which give 8.67."
      3σ premium:
        from: worked
        where: {item: three_sigma}
        differs: "The printed figure is near frequency times VaR (245.0); the printed standard error gives 251.5."
    columns: {"": {}}
    published: ["2074.85", "39.27", "2136.22", "2150.45", "237.99", "3206540", "12.33", "245.37"]
  - table: "4.6"
    evidence: arithmetic
    from: premium
    reason: "0.63% for Usta's mean present value, plus the rounding of the printed frequency. The row of small buses has its first two cells swapped in print."
    rows:
      Truck: {where: {class: Truck}, plus_share: 0.0092}
      Pickup truck: {where: {class: Pickup truck}, plus_share: 0.045}
      Minibus: {where: {class: Minibus}, plus_share: 0.0112}
      Small bus: {where: {class: "Bus, 18-30 seats"}, plus_share: 0.034}
      Large bus: {where: {class: "Bus, over 30 seats"}, plus_share: 0.008}
      Private vehicle: {where: {class: Private vehicle}, plus_share: 0.0116}
      Commercial vehicle: {where: {class: Commercial vehicle}, plus_share: 0.025}
    columns: {pure: {take: pure_premium}, gross: {take: gross_premium}}
    published:
      ["361.56 560.42", "269.73 418.08", "214.28 332.14", "377.99 585.90", "596.47 924.53",
       "195.04 302.306", "560.21 868.33"]
  - table: Section 4.8
    evidence: arithmetic
    from: worked
    take: value
    differs: "The example subtracts gross premiums (370 − 300), while eq. 4.2 compares them without loadings."
    rows: {Reserve for a gross premium of 300: {where: {item: example_reserve}}}
    columns: {"": {}}
    published: ["70"]
