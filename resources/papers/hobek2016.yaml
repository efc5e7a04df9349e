# Published results, as expectations. A tolerance is the sum of the printed figure's rounding, `plus`,
# the share `plus_share` of the figure, and three times our `error`. The share `allow` replaces that sum.
citation: "Höbek, M. (2016), Assessment of Solvency II Requirements for Turkish Insurance Market"
missing: The study hobek2016 has not been run.
overview:
  shown: >-
    the standard formula of Table 5.6, from its volumes; and the simulated associations, means,
    deviations and VaRs of Tables 5.7 and 5.8, from its fitted parameters. The VaRs agree within 6%.
  differs: one BIC of Table 5.2, a misprint.
  waits: >-
    every fit (Tables 5.1 and 5.3-5.5), since the companies are not named. The Turkish regime's
    figures need its factors of 2014, which are not printed.
synthetic_data: 16 samples of 400 ratios a company, from Table 5.3 and Figure 5.9, with the families known.
# The t copulas' 4 degrees of freedom are our assumption.
models:
  Large:
    margins:
      MTPL: {family: lognormal, parameters: [0.110, 0.097]}
      motor: {family: weibull, parameters: [14.31, 1.04]}
    copula: {family: gaussian, parameters: [0.1673]}
  Medium:
    margins:
      MTPL: {family: lognormal, parameters: [0.24, 0.11]}
      motor: {family: lognormal, parameters: [0.038, 0.107]}
    copula: {family: t, parameters: [-0.2998, 4]}
  Small:
    margins:
      MTPL: {family: lognormal, parameters: [0.323, 0.123]}
      motor: {family: normal, parameters: [1.204, 0.098]}
    copula: {family: gaussian, parameters: [0.0676]}
  Others:
    margins:
      MTPL: {family: weibull, parameters: [30.43, 1.23]}
      motor: {family: normal, parameters: [1.043, 0.11]}
    copula: {family: t, parameters: [-0.0963, 4]}
observations: 27
logliks: {gamma: 21.20, lognormal: 21.69, normal: 20.12, weibull: 14.77}
tables:
  - {table: "5.1", title: Descriptive statistics, reason: &unnamed "The companies are not named, and their ratios are not printed."}
  - table: "5.2"
    evidence: arithmetic
    from: criteria
    plus: 0.01
    reason: "From the printed log-likelihoods, whose rounding doubles."
    rows:
      Gamma: {where: {family: gamma}}
      Lognormal: {where: {family: lognormal}}
      Normal: {where: {family: normal}}
      Weibull: {where: {family: weibull}}
    columns: {AIC: {take: aic}, BIC: {take: bic}}
    published: ["-38.40 -35.81", "-39.37 -36.78", "-36.25 -33.66", "-25.54 -22.87"]
    cells:
      Weibull, BIC: {differs: "A misprint: with 27 ratios BIC is AIC plus 2.59, as in the other rows."}
  - {table: "5.3", title: Fitted distributions (inputs of the study), reason: *unnamed}
  - {table: "5.4", title: Observed coefficients of association, reason: *unnamed}
  - {table: "5.5", title: Criteria of the copulas, reason: *unnamed}
  - table: "5.6"
    evidence: formula
    reason: "Volumes are printed in whole millions; four such roundings move the charge by up to 0.4."
    rows: &companies
      Large: {where: {entity: Large}}
      Medium: {where: {entity: Medium}}
      Small: {where: {entity: Small}}
      Others: {where: {entity: Others}}
    columns:
      σ of MTPL: {from: segments, take: sigma, where: {segment: motor_liability}}
      σ of motor: {from: segments, take: sigma, where: {segment: other_motor}}
      V: {from: totals, take: volume, evidence: arithmetic}
      σ: {from: totals, take: sigma}
      charge: {from: totals, take: value, plus: 0.4}
    published:
      - "0.0829 0.0774 3132 0.074 695"
      - "0.0822 0.0751 550 0.070 115"
      - "0.0825 0.0745 73 0.069 15"
      - "0.0823 0.0763 14139 0.070 2979"
    # Half a million more or less in the two volumes moves a motor σ by about 0.02 over their sum.
    cells: {"Medium, σ of motor": {plus: 0.0001}, "Small, σ of motor": {plus: 0.0006}}
  - table: "5.7"
    evidence: simulation
    from: associations
    take: simulated
    error: mc_error
    reason: "Three standard errors of Höbek's 10,000 draws."
    rows: *companies
    columns:
      simulated Pearson: {where: {coefficient: pearson}, plus: 0.03}
      simulated Spearman: {where: {coefficient: spearman}, plus: 0.03}
      simulated Kendall: {where: {coefficient: kendall}, plus: 0.02}
    published: ["0.1627 0.1626 0.1086", "-0.2868 -0.2869 -0.1932", "0.0673 0.0670 0.0446", "-0.0973 -0.0973 -0.0693"]
  - table: "5.8"
    evidence: simulation
    from: capital
    take: value
    where: {method: copula, basis: net_loss}
    reason: "Three standard errors of Höbek's 10,000 draws, plus the rounding of the printed parameters and volumes."
    rows: *companies
    columns:
      VaR: {where: {measure: var}, allow: 0.06}
      mean: {where: {measure: mean}}
      deviation: {where: {measure: sd}}
    published: ["1119 291 282", "241 104 47", "46 22 8", "4037 2084 705"]
    # For a mean: 3σ/100, plus half a last digit of each location parameter times its volume. For a
    # deviation: 2.1%, plus the relative rounding of the spread parameters.
    cells:
      Large, mean: {plus: 14}
      Medium, mean: {plus: 4}
      Small, mean: {plus: 0.9}
      Others, mean: {plus: 68}
      Large, deviation: {plus_share: 0.03}
      Medium, deviation: {plus_share: 0.06}
      Small, deviation: {plus_share: 0.03}
      Others, deviation: {plus_share: 0.055}
  - {table: "5.8, Turkish regime", title: Required equity, evidence: formula, reason: "The regime's factors of 2014 are not printed. The report shows Höbek's figures as given."}
