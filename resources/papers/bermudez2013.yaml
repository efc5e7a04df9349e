# Published results, as expectations; hobek2016.yaml says how tolerances add up.
citation: "Bermúdez, L., Ferri, A. and Guillén, M. (2013), A correlation sensitivity analysis of non-life underwriting risk in solvency capital requirement estimation"
missing: The study bermudez2013 has not been run.
overview:
  shown: >-
    the standard model under three correlation matrices, from Table 1's volumes. The 30 internal-model
    figures of Table 3, simulated from Table 2, agree within 3.5%.
  differs: >-
    four σ of Table 1. Our Table 3 is 0.3-3.2% too high with the regression variance of section 2.2,
    which is unexplained. With Table 2's coefficients as printed, it is 3-5% too low.
  waits: the trends of Table 2, which need the Spanish accounts of 2000-2009.
synthetic_data: 800 series of ten years, around lines with motor liability's figures in Table 2.
years: 10
components: {Premiums: [6.82, 0.1], Claims: [5.13, 0.06], Expenses: [1.26, 0.09]}
tables:
  - table: "1"
    evidence: formula
    from: lines
    take: sigma
    scale: 100
    plus: 0.1
    reason: "Volumes are printed to two decimals, which moves a small line's σ by up to 0.1 points."
    rows:
      Motor Vehicle Liability: {where: {segment: motor_liability}}
      Other Motor: {where: {segment: other_motor}}
      Marine, Aviation, Transport: {where: {segment: marine_aviation_transport}}
      Fire: {where: {segment: fire}}
      Third Party Liability: {where: {segment: general_liability}}
      Credit, Suretyship: {where: {segment: credit_suretyship}}
      Legal Expenses: {where: {segment: legal_expenses}, differs: "It does not follow from the printed volumes, whose rounding allows 6.5 to 6.6."}
      Assistance: {where: {segment: assistance}}
      Miscellaneous: {where: {segment: miscellaneous}}
      N.P. Property: {where: {segment: np_property}, differs: "A misprint: with no reserves it equals the premium σ."}
      N.P. Casualty: {where: {segment: np_casualty}, differs: "A misprint: with no reserves it equals the premium σ."}
      N.P. MAT: {where: {segment: np_marine}, differs: "A misprint: with no reserves it equals the premium σ."}
    columns: {σ (%): {}}
    published: ["8.5", "6.8", "13.2", "9.1", "10.6", "17.3", "6.3", "5", "12.51", "16", "15.9", "16.2"]
  - {table: "2", title: Predictions (inputs of the study), reason: The accounts of 2000-2009 and their mapping to lines are not printed.}
  - table: "3, standard model"
    evidence: formula
    from: capital
    take: value
    plus: 0.03
    reason: "24 volumes are printed to two decimals, and each moves the charge by about a quarter of itself."
    rows: {Standard model: {where: {method: standard_formula}}}
    columns: &matrices
      independent: {where: {scenario: independent}}
      QIS5: {where: {scenario: base}}
      comonotonic: {where: {scenario: comonotonic}}
    published: ["4.15 7.18 11.03"]
  - table: "3"
    evidence: simulation
    from: regression_variance
    take: value
    allow: 0.035
    reason: >-
      Section 2.2 divides the variance by T − 2, but Table 2 shows it divided by T − 1. So these are
      the study's figures times √(9/8). The tolerance of 3.5% covers the remaining gap, and is not
      derived. Table 2 is rounded, and the means that its coefficients refer to are not printed.
    rows: &models
      Gaussian: {where: {method: gaussian_gaussian}}
      t4 copula: {where: {method: t4_gaussian}}
      t4 margins: {where: {method: gaussian_t4}}
      t4 copula and margins: {where: {method: t4_t4}}
      t10 copula: {where: {method: t10_gaussian}}
      t10 margins: {where: {method: gaussian_t10}}
      t10 copula and margins: {where: {method: t10_t10}}
      t35 copula: {where: {method: t35_gaussian}}
      t35 margins: {where: {method: gaussian_t35}}
      t35 copula and margins: {where: {method: t35_t35}}
    columns: *matrices
    published: &cells
      - "4.15 6.74 10.22"
      - "4.62 7.30 10.25"
      - "4.72 7.65 12.93"
      - "5.28 8.53 12.92"
      - "4.39 7.03 10.25"
      - "4.31 7.06 11.22"
      - "4.56 7.38 11.28"
      - "4.22 6.83 10.22"
      - "4.17 6.84 10.47"
      - "4.25 6.94 10.49"
  - table: "3, on Table 2 as printed"
    evidence: simulation
    origin: second_reading
    from: capital
    take: value
    where: {measure: var}
    allow: 0.035
    reason: &printed >-
      The same figures as the study bermudez2013 gives them, with Table 2's variances divided by T − 1
      and the same tolerance. All are too low. They are not counted a second time.
    differs: *printed
    rows: *models
    columns: *matrices
    published: *cells
  - table: "3, over the Gaussian cell"
    evidence: simulation
    origin: own_ratio
    from: relative
    take: value
    allow: 0.025
    reason: "The tolerance is 2.5%, for the Monte Carlo error of Table 3 and the lines' relative sizes. We computed the ratios from its printed figures."
    rows: *models
    columns: *matrices
    published:
      - "- - -"
      - "1.113 1.083 1.003"
      - "1.137 1.135 1.265"
      - "1.272 1.266 1.264"
      - "1.058 1.043 1.003"
      - "1.039 1.047 1.098"
      - "1.099 1.095 1.104"
      - "1.017 1.013 1.000"
      - "1.005 1.015 1.024"
      - "1.024 1.030 1.026"
