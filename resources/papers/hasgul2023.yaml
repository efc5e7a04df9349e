# Published figures of Hasgül (2023), with the lines in the published order, 1 to 6.
# Orders: Table 5.4. Coefficients: Figure 5.3 and Appendix A. Mean and deviation: Table 5.1.
lines:
  accident:
    {order: [1, 1, 1, 0, 0, 0], ar: [-0.401], ma: [-0.425], sma: [], mean: 0.53, sd: 0.08}
  fire:
    {order: [0, 0, 0, 0, 0, 0], ar: [], ma: [], sma: [], mean: 0.80, sd: 0.13}
  health:
    {order: [1, 1, 0, 0, 1, 1], ar: [-0.542], ma: [], sma: [-0.735], mean: 0.95, sd: 0.10}
  mtpl:
    {order: [1, 0, 0, 0, 0, 0], ar: [0.3615], ma: [], sma: [], mean: 1.17, sd: 0.18}
  land_vehicle:
    {order: [0, 1, 1, 0, 0, 0], ar: [], ma: [-0.637], sma: [], mean: 0.93, sd: 0.12}
  miscellaneous:
    {order: [0, 0, 0, 0, 0, 0], ar: [], ma: [], sma: [], mean: 0.78, sd: 0.12}

# Table 5.9, tree by tree. All edges of trees 3 to 5 are independent.
vine:
  - - {pair: [5, 1], given: [], family: clayton, rotation: 180, parameters: [0.53], tau: 0.21}
    - {pair: [1, 4], given: [], family: student, rotation: 0, parameters: [0.31, 2.0], tau: 0.20}
    - {pair: [4, 3], given: [], family: joe, rotation: 90, parameters: [1.4], tau: -0.20}
    - {pair: [2, 6], given: [], family: tll, rotation: 0, parameters: [], tau: 0.13}
    - {pair: [3, 6], given: [], family: joe, rotation: 180, parameters: [1.5], tau: 0.20}
  - - {pair: [5, 4], given: [1], family: indep, rotation: 0, parameters: [], tau: 0}
    - {pair: [1, 3], given: [4], family: indep, rotation: 0, parameters: [], tau: 0}
    - {pair: [4, 6], given: [3], family: joe, rotation: 270, parameters: [1.29], tau: -0.14}
    - {pair: [2, 3], given: [6], family: joe, rotation: 0, parameters: [1.22], tau: 0.11}

# Table 5.13's parametric edges, and the deviations of Table 5.14.
boxcox_edges:
  - {pair: [4, 1], family: student, rotation: 0, parameters: [0.34, 2.0]}
  - {pair: [1, 6], family: gumbel, rotation: 90, parameters: [1.4]}
  - {pair: [3, 6], family: clayton, rotation: 0, parameters: [0.59]}
  - {pair: [2, 3], family: student, rotation: 0, parameters: [0.12, 2.0]}
  - {pair: [4, 3], family: joe, rotation: 90, parameters: [1.3]}
turkish_sigmas:
  {income_protection: 0.07, fire: 0.14, medical_expense: 0.10, motor_liability: 0.19,
   other_motor: 0.12, miscellaneous: 0.13}

# Published results, as expectations; hobek2016.yaml says how tolerances add up. The tables that
# need TSB's workbooks are untested, so a difference there is reported and does not fail the run.
citation: "Hasgül, E. (2023), A Hybrid Approach in Constructing an Internal Solvency Model"
missing: It needs TSB's workbooks of 2009-2019, and fills in once the study hasgul2023 has them.
needs_files: true
overview:
  shown: >-
    the standard formula on equal volumes, and that ten printed Kendall's taus follow from their
    copulas. Hasgül's two sampling algorithms are equivalent, so their difference (0.040 against 0.042)
    is sampling noise. Without the data, no fit and no capital by the hybrid model is confirmed.
  differs: one tau of Table 5.13, a misprint.
  waits: all other tables, until the study hasgul2023 has TSB's workbooks of 2009-2019.
synthetic_data: 1,000 quarters a line from the coefficients of Figure 5.3 and Appendix A, with the orders known.
tables:
  - table: "5.1"
    evidence: fit
    from: descriptives
    differs: &unverified "Not explained. We had to guess which sheets and accounts Hasgül used, TSB reissues its files, and networks start from random weights."
    rows: &lines
      Accident: {where: {line: KAZA}}
      Fire: {where: {line: YANGIN VE DOĞAL AFETLER}}
      Health: {where: {line: HASTALIK-SAĞLIK}}
      MTPL: {where: {line: KARA ARAÇLARI SORUMLULUK}}
      Land vehicle: {where: {line: KARA ARAÇLARI}}
      Miscellaneous: {where: {line: GENEL ZARARLAR}}
    columns:
      min (%): {take: min, scale: 100}
      median (%): {take: median, scale: 100}
      mean (%): {take: mean, scale: 100}
      max (%): {take: max, scale: 100}
      sd (%): {take: sd, scale: 100}
      skewness: {take: skewness}
      kurtosis: {take: kurtosis}
    published:
      - "39 54 53 68 8 0.06 -0.85"
      - "56 79 80 131 13 1.22 3.11"
      - "78 95 95 119 10 0.17 -0.27"
      - "91 113 117 190 18 1.77 4.5"
      - "74 91 93 121 12 0.54 -0.39"
      - "56 79 78 109 12 0.31 -0.35"
  - table: "5.2 and A.1-A.5"
    evidence: fit
    from: sarima
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns: {AIC of the chosen model: {take: aic}, BIC: {take: bic}}
    published:
      - "-109.4 -104.4"
      - "-41.5 -38.1"
      - "-131.4 -126.8"
      - "-20.4 -15.3"
      - "-65.0 -61.2"
      - "-49.6 -46.2"
  - table: "5.3"
    evidence: fit
    from: stationarity
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns:
      ADF of levels: {take: adf_p, where: {series: levels}}
      KPSS of levels: {take: kpss_p, where: {series: levels}}
      OCSB of levels: {take: ocsb_statistic, where: {series: levels}}
      ADF of difference: {take: adf_p, where: {series: difference}}
      KPSS of difference: {take: kpss_p, where: {series: difference}}
      OCSB of seasonal difference: {take: ocsb_statistic, where: {series: seasonal difference}}
      ADF of both differences: {take: adf_p, where: {series: both differences}}
      KPSS of both differences: {take: kpss_p, where: {series: both differences}}
      OCSB of both differences: {take: ocsb_statistic, where: {series: both differences}}
    published:
      - "0.618 0.013 -3.948 0.022 0.100 -5.533 0.020 0.100 -4.589"
      - "0.176 0.100 -4.048 0.014 0.100 -7.767 0.016 0.100 -5.515"
      - "0.190 0.024 -1.040 0.077 0.025 -5.258 0.031 0.100 -3.489"
      - "0.086 0.100 -5.073 0.069 0.100 -8.357 0.030 0.100 -5.331"
      - "0.946 0.064 -3.186 0.022 0.100 -11.559 0.020 0.100 -7.949"
      - "0.273 0.100 -4.667 0.010 0.100 -7.215 0.014 0.100 -4.731"
  - {table: "5.4, 5.8 and 5.12", title: Chosen orders and networks, reason: "They were chosen by eye on data that is not printed, and are inputs of the study hasgul2023."}
  - table: Figure 5.3 and Appendix A
    evidence: fit
    from: sarima_coefficients
    take: estimate
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns:
      mean: {where: {name: mean}}
      ar1: {where: {name: ar1}}
      ma1: {where: {name: ma1}}
      sma1: {where: {name: sma1}}
    published:
      - "- -0.401 -0.425 -"
      - "0.8013 - - -"
      - "- -0.542 - -0.735"
      - "1.1770 0.3615 - -"
      - "- - -0.637 -"
      - "0.7795 - - -"
  - table: "5.5"
    evidence: fit
    from: sarima
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns: {BP: {take: breusch_pagan_p}, LB: {take: ljung_box_p}, SW: {take: shapiro_wilk_p}}
    published:
      - "0.94 0.75 0.63"
      - "0.31 0.86 0.01"
      - "0.69 0.42 0.13"
      - "0.15 0.62 0.01"
      - "0.71 0.38 0.02"
      - "0.07 0.86 0.37"
  - table: "5.6"
    evidence: fit
    from: networks
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns:
      MAE of SARIMA: {take: sarima_holdout_mae}
      MAE of the hybrid: {take: hybrid_holdout_mae}
      MAPE of SARIMA: {take: sarima_holdout_mape}
      MAPE of the hybrid: {take: hybrid_holdout_mape}
      MSE of SARIMA: {take: sarima_holdout_mse}
      MSE of the hybrid: {take: hybrid_holdout_mse}
      RMSE of SARIMA: {take: sarima_holdout_rmse}
      RMSE of the hybrid: {take: hybrid_holdout_rmse}
    published:
      - "0.03342 0.02878 0.07987 0.06791 0.00152 0.00092 0.03893 0.03031"
      - "0.06636 0.02735 0.08145 0.03424 0.00590 0.00082 0.07681 0.02866"
      - "0.02202 0.03313 0.02384 0.03548 0.00050 0.00180 0.02246 0.04245"
      - "0.06511 0.06830 0.05693 0.05937 0.00539 0.00564 0.07339 0.07513"
      - "0.15516 0.15391 0.18492 0.18342 0.02518 0.02477 0.15869 0.15738"
      - "0.06905 0.05955 0.08599 0.07369 0.00618 0.00497 0.07859 0.07050"
  - table: "5.7"
    evidence: fit
    from: networks
    where: {transform: none}
    differs: *unverified
    rows: *lines
    columns: {SW of SARIMA: {take: sarima_shapiro_wilk_p}, SW of the hybrid: {take: hybrid_shapiro_wilk_p}}
    published:
      - "0.630 0.084"
      - "0.012 0.220"
      - "0.130 0.860"
      - "- 0.410"
      - "0.020 0.570"
      - "0.370 0.480"
  - table: "5.9"
    evidence: arithmetic
    from: edges
    take: tau
    where: {table: "5.9"}
    reason: "From family and parameter. Allowed: the rounding of the parameter times tau's slope in it."
    rows:
      "Edge 5,1": {where: {pair: "5,1"}, plus: 0.002}
      "Edge 1,4": {where: {pair: "1,4"}, plus: 0.004}
      "Edge 4,3": {where: {pair: "4,3"}, plus: 0.019}
      "Edge 3,6": {where: {pair: "3,6"}, plus: 0.017}
      "Edge 4,6": {where: {pair: "4,6"}, plus: 0.003}
      "Edge 2,3": {where: {pair: "2,3"}, plus: 0.003}
    columns: {tau: {}}
    published: ["0.21", "0.20", "-0.20", "0.20", "-0.14", "0.11"]
  - {table: "5.9, nonparametric edge", title: Tau of the TLL edge, reason: Its grid is not printed.}
  - table: "5.10"
    evidence: fit
    from: networks
    where: {transform: boxcox}
    differs: *unverified
    rows: *lines
    columns:
      MAE of SARIMA: {take: sarima_training_mae}
      MAE of the hybrid: {take: hybrid_training_mae}
      MAPE of SARIMA: {take: sarima_training_mape}
      MAPE of the hybrid: {take: hybrid_training_mape}
      MSE of SARIMA: {take: sarima_training_mse}
      MSE of the hybrid: {take: hybrid_training_mse}
      RMSE of SARIMA: {take: sarima_training_rmse}
      RMSE of the hybrid: {take: hybrid_training_rmse}
    published:
      - "0.04324 0.01917 0.08310 0.03724 0.00290 0.00054 0.05385 0.02325"
      - "0.09978 0.08086 0.12175 0.09609 0.01920 0.01380 0.13856 0.11745"
      - "0.02613 0.02823 0.02811 0.03036 0.00115 0.00115 0.03385 0.03387"
      - "0.11329 0.10414 0.09039 0.08150 0.02951 0.02803 0.17178 0.16741"
      - "0.07093 0.04463 0.07682 0.04976 0.00965 0.00325 0.09824 0.05704"
      - "0.09994 0.04722 0.12890 0.06118 0.01563 0.00378 0.12501 0.06144"
  - table: "5.11"
    evidence: fit
    from: networks
    where: {transform: boxcox}
    differs: *unverified
    rows: *lines
    columns:
      MAE of SARIMA: {take: sarima_holdout_mae}
      MAE of the hybrid: {take: hybrid_holdout_mae}
      MAPE of SARIMA: {take: sarima_holdout_mape}
      MAPE of the hybrid: {take: hybrid_holdout_mape}
      MSE of SARIMA: {take: sarima_holdout_mse}
      MSE of the hybrid: {take: hybrid_holdout_mse}
      RMSE of SARIMA: {take: sarima_holdout_rmse}
      RMSE of the hybrid: {take: hybrid_holdout_rmse}
    published:
      - "0.03222 0.02484 0.07730 0.05634 0.00137 0.00074 0.03701 0.02728"
      - "0.06636 0.04438 0.07933 0.05239 0.00640 0.00372 0.07998 0.06099"
      - "0.01396 0.01720 0.01483 0.01815 0.00027 0.00038 0.01636 0.01958"
      - "0.06002 0.05686 0.05207 0.04884 0.00444 0.00404 0.06665 0.06358"
      - "0.15356 0.13394 0.18302 0.15856 0.02469 0.02231 0.15712 0.14936"
      - "0.07737 0.06047 0.09483 0.07133 0.00729 0.00528 0.08539 0.07268"
  - table: "5.13"
    evidence: arithmetic
    from: edges
    take: tau
    where: {table: "5.13"}
    reason: "From family and parameter. Allowed: the rounding of the parameter times tau's slope in it."
    rows:
      "Edge 4,1": {where: {pair: "4,1"}, plus: 0.004}
      "Edge 1,6": {where: {pair: "1,6"}, plus: 0.026}
      "Edge 3,6": {where: {pair: "3,6"}, plus: 0.002}
      "Edge 2,3": {where: {pair: "2,3"}, plus: 0.004, differs: "A misprint: a t copula with ρ = 0.12 has a tau of 0.077."}
      "Edge 4,3": {where: {pair: "4,3"}, plus: 0.021}
    columns: {tau: {}}
    published: ["0.224", "-0.279", "0.228", "-0.014", "-0.140"]
  - table: Section 5.6, the two samplers
    evidence: simulation
    origin: synthetic
    from: samplers
    take: value
    reason: "Synthetic: 2,000 draws from the vine of Table 5.9. On the same uniforms, the recursion of eq. 4.3 and the inverse Rosenblatt transform give the same draws."
    rows:
      Largest gap between draws: {where: {item: draws}}
      Largest gap between Kendall's taus: {where: {item: kendall}}
    columns: {"": {}}
    published: ["0.000000", "0.000000"]
  - table: "5.14"
    evidence: fit
    from: volumes
    differs: *unverified
    rows: *lines
    columns: {Turkish deviation (%): {take: own_sigma, scale: 100}}
    published: ["7", "14", "10", "19", "12", "13"]
  - table: "5.15, from printed deviations"
    evidence: formula
    from: formula
    take: value
    rows:
      Standard formula on equal volumes: {where: {item: standard}}
      The same on Turkish deviations:
        where: {item: turkish}
        plus: 5.6
        reason: "The deviations are printed in whole percent; half a point on all six moves the charge by 5.6."
    columns: {"": {}}
    published: ["91.7", "136.5"]
  - table: "5.15"
    evidence: fit
    from: capital
    take: value
    error: mc_error
    differs: *unverified
    rows:
      Standard formula: {where: {method: standard_formula, measure: scr}}
      On Turkish deviations: {where: {method: standard_formula_own_sigma, measure: scr}}
      VaR: {where: {method: hybrid, basis: excess, measure: var}}
      TVaR: {where: {method: hybrid, basis: excess, measure: tvar}}
    columns:
      actual volumes (billion): {where: {scenario: base}, scale: 1.0e-9}
      equal volumes: {where: {scenario: equal_volumes}}
    published: ["8.7 91.7", "14.2 136.5", "9.2 65.0", "10 71.0"]
  - table: "5.16 and 5.17"
    evidence: fit
    from: capital
    take: ratio
    scale: 100
    differs: *unverified
    rows: &methods
      Standard formula: {where: {method: standard_formula, measure: scr}}
      On Turkish deviations: {where: {method: standard_formula_own_sigma, measure: scr}}
      VaR: {where: {method: hybrid_boxcox, basis: excess, measure: var}}
      TVaR: {where: {method: hybrid_boxcox, basis: excess, measure: tvar}}
    columns: &scenarios
      actual volumes (%): {where: {scenario: base}}
      shocked (%): {where: {scenario: shock}}
      equal volumes (%): {where: {scenario: equal_volumes}}
      equal and shocked (%): {where: {scenario: equal_volumes_shock}}
    published: ["17 17 15 15", "27 27 23 23", "25 28 15 17", "29 32 17 20"]
  - table: "5.18"
    evidence: fit
    from: ruin
    take: probability
    scale: 100
    error: mc_error
    where: {world: hybrid_boxcox, basis: excess}
    differs: *unverified
    rows: *methods
    columns: *scenarios
    published: ["5.94 11.90 0.61 1.30", "0.31 0.62 0.04 0.06", "0.50 0.50 0.50 0.50", "0.20 0.20 0.20 0.20"]
