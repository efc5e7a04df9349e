# Non-life premium and reserve risk only. The specification itself was not seen. The deviations agree
# with Table 1 of Bermúdez, Ferri and Guillén (2013), and the matrix reproduces their Table 3.
title: Fifth quantitative impact study (2010)
provisions:
  - article: QIS5 SCR.9
    verified: memory
    premium_reserve_charge: lognormal
    premium_sigma:
      {motor_liability: 0.10, other_motor: 0.07, marine_aviation_transport: 0.17, fire: 0.10,
       general_liability: 0.15, credit_suretyship: 0.215, legal_expenses: 0.065, assistance: 0.05,
       miscellaneous: 0.13, np_property: 0.175, np_casualty: 0.17, np_marine: 0.16}
    reserve_sigma:
      {motor_liability: 0.095, other_motor: 0.10, marine_aviation_transport: 0.14, fire: 0.11,
       general_liability: 0.11, credit_suretyship: 0.19, legal_expenses: 0.09, assistance: 0.11,
       miscellaneous: 0.15, np_property: 0.20, np_casualty: 0.20, np_marine: 0.20}
    diversifiable_share: 0.25
    multi_year_share: 1.0
    undiversified_segments: [credit_suretyship, np_casualty, np_marine, np_property]
    non_life_correlation:
      names: [motor_liability, other_motor, marine_aviation_transport, fire, general_liability,
              credit_suretyship, legal_expenses, assistance, miscellaneous, np_property,
              np_casualty, np_marine]
      rows:
        - [1.00, 0.50, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25, 0.25, 0.25]
        - [0.50, 1.00, 0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 0.25]
        - [0.50, 0.25, 1.00, 0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.25, 0.25, 0.50]
        - [0.25, 0.25, 0.25, 1.00, 0.25, 0.25, 0.25, 0.50, 0.50, 0.50, 0.25, 0.50]
        - [0.50, 0.25, 0.25, 0.25, 1.00, 0.50, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25]
        - [0.25, 0.25, 0.25, 0.25, 0.50, 1.00, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25]
        - [0.50, 0.50, 0.25, 0.25, 0.50, 0.50, 1.00, 0.25, 0.50, 0.25, 0.50, 0.25]
        - [0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 0.25, 1.00, 0.50, 0.50, 0.25, 0.25]
        - [0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 1.00, 0.25, 0.25, 0.50]
        - [0.25, 0.25, 0.25, 0.50, 0.25, 0.25, 0.25, 0.50, 0.25, 1.00, 0.25, 0.25]
        - [0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 0.25, 1.00, 0.25]
        - [0.25, 0.25, 0.50, 0.50, 0.25, 0.25, 0.25, 0.25, 0.50, 0.25, 0.25, 1.00]
