# Höbek (2016) from its published inputs: margins of Table 5.3, copulas of Figure 5.9, volumes of
# Table 5.6 and the Turkish regime's figures of Table 5.8. The t copulas' degrees of freedom are not
# published; 4 is our assumption.
model: combined_ratio
title: Turkish motor insurers, as in Höbek (2016)
unit: million TRY
calibration: 2015
non_proportional_factor: false
parameters:
  Large:
    lines:
      MTPL: {family: lognormal, parameters: [0.110, 0.097], premium: 1289, reserve: 1076}
      Motor: {family: weibull, parameters: [14.31, 1.04], premium: 714, reserve: 53}
    copula: {family: gaussian, parameter: 0.1673}
    given_capital: 365
  Medium:
    lines:
      MTPL: {family: lognormal, parameters: [0.24, 0.11], premium: 100, reserve: 236}
      Motor: {family: lognormal, parameters: [0.038, 0.107], premium: 185, reserve: 29}
    copula: {family: t, parameter: -0.2998, df: 4}
    given_capital: 75
  Small:
    lines:
      MTPL: {family: lognormal, parameters: [0.323, 0.123], premium: 21, reserve: 20}
      Motor: {family: normal, parameters: [1.204, 0.098], premium: 27, reserve: 5}
    copula: {family: gaussian, parameter: 0.0676}
    given_capital: 11
  Others:
    lines:
      MTPL: {family: weibull, parameters: [30.43, 1.23], premium: 4404, reserve: 4412}
      Motor: {family: normal, parameters: [1.043, 0.11], premium: 4791, reserve: 532}
    copula: {family: t, parameter: -0.0963, df: 4}
    given_capital: 2100
