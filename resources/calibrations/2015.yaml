# Articles and annexes are those of Delegated Regulation (EU) 2015/35 unless stated.
# `verified` says where a figure was seen: `law` (the legal text), `implementations` (only in other
# programs), `paper`, or `memory` (unverified).
title: Delegated Regulation (EU) 2015/35 as first published
applies_from: 2016-01-01
provisions:
  - article: Art. 115, 146
    verified: law
    premium_reserve_charge: three_sigma
  - article: Annex II
    verified: law
    premium_sigma:
      {motor_liability: 0.10, other_motor: 0.08, marine_aviation_transport: 0.15, fire: 0.08,
       general_liability: 0.14, credit_suretyship: 0.12, legal_expenses: 0.07, assistance: 0.09,
       miscellaneous: 0.13, np_casualty: 0.17, np_marine: 0.17, np_property: 0.17}
  - article: Annex XIV
    verified: law
    premium_sigma:
      {medical_expense: 0.05, income_protection: 0.085, workers_compensation: 0.08, np_health: 0.17}
  - article: Art. 117(3)
    verified: law
    non_proportional_factor: {motor_liability: 0.8, fire: 0.8, general_liability: 0.8}
  - article: Annex IV
    verified: law
    non_life_correlation:
      names: [motor_liability, other_motor, marine_aviation_transport, fire, general_liability,
              credit_suretyship, legal_expenses, assistance, miscellaneous, np_casualty, np_marine,
              np_property]
      rows:
        - [1.00, 0.50, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25, 0.50, 0.25, 0.25, 0.25]
        - [0.50, 1.00, 0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 0.25]
        - [0.50, 0.25, 1.00, 0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.25, 0.50, 0.25]
        - [0.25, 0.25, 0.25, 1.00, 0.25, 0.25, 0.25, 0.50, 0.50, 0.25, 0.50, 0.50]
        - [0.50, 0.25, 0.25, 0.25, 1.00, 0.50, 0.50, 0.25, 0.50, 0.50, 0.25, 0.25]
        - [0.25, 0.25, 0.25, 0.25, 0.50, 1.00, 0.50, 0.25, 0.50, 0.50, 0.25, 0.25]
        - [0.50, 0.50, 0.25, 0.25, 0.50, 0.50, 1.00, 0.25, 0.50, 0.50, 0.25, 0.25]
        - [0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 0.25, 1.00, 0.50, 0.25, 0.25, 0.50]
        - [0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 0.50, 1.00, 0.25, 0.50, 0.25]
        - [0.25, 0.25, 0.25, 0.25, 0.50, 0.50, 0.50, 0.25, 0.25, 1.00, 0.25, 0.25]
        - [0.25, 0.25, 0.50, 0.50, 0.25, 0.25, 0.25, 0.25, 0.50, 0.25, 1.00, 0.25]
        - [0.25, 0.25, 0.25, 0.50, 0.25, 0.25, 0.25, 0.50, 0.25, 0.25, 0.25, 1.00]
  - article: Annex XV
    verified: law
    health_correlation:
      names: [medical_expense, income_protection, workers_compensation, np_health]
      rows:
        - [1.0, 0.5, 0.5, 0.5]
        - [0.5, 1.0, 0.5, 0.5]
        - [0.5, 0.5, 1.0, 0.5]
        - [0.5, 0.5, 0.5, 1.0]
  - article: Directive 2009/138/EC, Annex IV
    verified: law
    module_correlation:
      names: [market, default, life, health, non_life]
      rows:
        - [1.00, 0.25, 0.25, 0.25, 0.25]
        - [0.25, 1.00, 0.25, 0.25, 0.50]
        - [0.25, 0.25, 1.00, 0.25, 0.00]
        - [0.25, 0.25, 0.25, 1.00, 0.00]
        - [0.25, 0.50, 0.00, 0.00, 1.00]
