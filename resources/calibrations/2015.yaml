# Articles and annexes are those of Delegated Regulation (EU) 2015/35 unless stated.
# `verified` says where a figure was seen: `law` (the legal text), `implementations` (only in other
# programs), `paper`, or `memory` (unverified). A provision with `applies_from` is left out for an
# earlier valuation date.
title: Delegated Regulation (EU) 2015/35 as first published
applies_from: 2016-01-01
# All of Regulation 2019/981 but its deviations applied from this day.
amended_from: 2019-07-08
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
  - article: Annex II
    verified: law
    reserve_sigma:
      {motor_liability: 0.09, other_motor: 0.08, marine_aviation_transport: 0.11, fire: 0.10,
       general_liability: 0.11, credit_suretyship: 0.19, legal_expenses: 0.12, assistance: 0.20,
       miscellaneous: 0.20, np_casualty: 0.20, np_marine: 0.20, np_property: 0.20}
  - article: Annex XIV
    verified: law
    reserve_sigma:
      {medical_expense: 0.05, income_protection: 0.14, workers_compensation: 0.11, np_health: 0.20}
  - article: Art. 116, Annex III
    verified: law
    diversifiable_share: 0.25
    multi_year_share: 1.0
    undiversified_segments: [credit_suretyship, np_casualty, np_marine, np_property, np_health]
  - article: Art. 114, 144, 145
    verified: law
    underwriting:
      non_life:
        names: [premium_reserve, catastrophe, lapse]
        rows: [[1, 0.25, 0], [0.25, 1, 0], [0, 0, 1]]
      health_catastrophe: 0.25
  - article: Art. 164
    verified: law
    market:
      correlation_up:
        names: [interest, equity, property, spread, concentration, currency]
        rows:
          - [1.00, 0.00, 0.00, 0.00, 0.00, 0.25]
          - [0.00, 1.00, 0.75, 0.75, 0.00, 0.25]
          - [0.00, 0.75, 1.00, 0.50, 0.00, 0.25]
          - [0.00, 0.75, 0.50, 1.00, 0.00, 0.25]
          - [0.00, 0.00, 0.00, 0.00, 1.00, 0.00]
          - [0.25, 0.25, 0.25, 0.25, 0.00, 1.00]
      correlation_down:
        names: [interest, equity, property, spread, concentration, currency]
        rows:
          - [1.00, 0.50, 0.50, 0.50, 0.00, 0.25]
          - [0.50, 1.00, 0.75, 0.75, 0.00, 0.25]
          - [0.50, 0.75, 1.00, 0.50, 0.00, 0.25]
          - [0.50, 0.75, 0.50, 1.00, 0.00, 0.25]
          - [0.00, 0.00, 0.00, 0.00, 1.00, 0.00]
          - [0.25, 0.25, 0.25, 0.25, 0.00, 1.00]
  - article: Art. 166, 167
    verified: law
    market:
      interest:
        maturities:
          [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 90]
        up:
          [0.7, 0.7, 0.64, 0.59, 0.55, 0.52, 0.49, 0.47, 0.44, 0.42, 0.39, 0.37, 0.35, 0.34, 0.33,
           0.31, 0.3, 0.29, 0.27, 0.26, 0.2]
        down:
          [0.75, 0.65, 0.56, 0.5, 0.46, 0.42, 0.39, 0.36, 0.33, 0.31, 0.3, 0.29, 0.28, 0.28, 0.27,
           0.28, 0.28, 0.28, 0.29, 0.29, 0.2]
        least_rise: 0.01
  - article: Art. 168, 169, 172
    verified: law
    market:
      equity_correlation: 0.75
      adjustment_corridor: 0.10
      adjustment_threshold: 0.08
      equity:
        equity_type_1: {type: 1, shock: 0.39, adjustment: 1}
        equity_type_2: {type: 2, shock: 0.49, adjustment: 1}
        strategic_type_1: {type: 1, shock: 0.22, adjustment: 0}
        strategic_type_2: {type: 2, shock: 0.22, adjustment: 0}
  - article: Art. 168 (these classes came later, so they count as ordinary equity)
    verified: memory
    market:
      equity:
        long_term_type_1: {type: 1, shock: 0.39, adjustment: 1}
        long_term_type_2: {type: 2, shock: 0.49, adjustment: 1}
        infrastructure: {type: 2, shock: 0.49, adjustment: 1}
        infrastructure_corporate: {type: 2, shock: 0.49, adjustment: 1}
  - article: Art. 174, 188
    verified: law
    market: {property_shock: 0.25, currency_shock: 0.25}
  # By credit quality step, bands of [duration from, stress there, stress for each further year].
  - article: Art. 176
    verified: law
    market:
      spread:
        bond:
          "0": [[0, 0, 0.009], [5, 0.045, 0.005], [10, 0.07, 0.005], [15, 0.095, 0.005], [20, 0.12, 0.005]]
          "1": [[0, 0, 0.011], [5, 0.055, 0.006], [10, 0.084, 0.005], [15, 0.109, 0.005], [20, 0.134, 0.005]]
          "2": [[0, 0, 0.014], [5, 0.07, 0.007], [10, 0.105, 0.005], [15, 0.13, 0.005], [20, 0.155, 0.005]]
          "3": [[0, 0, 0.025], [5, 0.125, 0.015], [10, 0.2, 0.01], [15, 0.25, 0.01], [20, 0.3, 0.005]]
          "4": [[0, 0, 0.045], [5, 0.225, 0.025], [10, 0.35, 0.018], [15, 0.44, 0.005], [20, 0.465, 0.005]]
          "5": [[0, 0, 0.075], [5, 0.375, 0.042], [10, 0.585, 0.005], [15, 0.61, 0.005], [20, 0.635, 0.005]]
          "6": [[0, 0, 0.075], [5, 0.375, 0.042], [10, 0.585, 0.005], [15, 0.61, 0.005], [20, 0.635, 0.005]]
          unrated: [[0, 0, 0.03], [5, 0.15, 0.017], [10, 0.235, 0.012], [20, 0.355, 0.005]]
  - article: Art. 180
    verified: law
    market:
      spread_steps_by_ratio: {at: [0.75, 0.95, 1.22, 1.75, 1.96], values: [5, 4, 3, 2, 1]}
      spread:
        covered_bond:
          "0": [[0, 0, 0.007], [5, 0.035, 0.005]]
          "1": [[0, 0, 0.009], [5, 0.045, 0.005]]
        other_government_bond:
          "0": [[0, 0, 0]]
          "1": [[0, 0, 0]]
          "2": [[0, 0, 0.011], [5, 0.055, 0.006], [10, 0.084, 0.005], [15, 0.109, 0.005], [20, 0.134, 0.005]]
          "3": [[0, 0, 0.014], [5, 0.07, 0.007], [10, 0.105, 0.005], [15, 0.13, 0.005], [20, 0.155, 0.005]]
          "4": [[0, 0, 0.025], [5, 0.125, 0.015], [10, 0.2, 0.01], [15, 0.25, 0.01], [20, 0.3, 0.005]]
          "5": [[0, 0, 0.045], [5, 0.225, 0.025], [10, 0.35, 0.018], [15, 0.44, 0.005], [20, 0.465, 0.005]]
          "6": [[0, 0, 0.045], [5, 0.225, 0.025], [10, 0.35, 0.018], [15, 0.44, 0.005], [20, 0.465, 0.005]]
  - article: Art. 182-187
    verified: law
    market:
      concentration:
        thresholds: [0.03, 0.03, 0.03, 0.015, 0.015, 0.015, 0.015]
        factors: [0.12, 0.12, 0.21, 0.27, 0.73, 0.73, 0.73]
        other_government_factors: [0, 0, 0.12, 0.21, 0.27, 0.73, 0.73]
        unrated_step: 5
        property_threshold: 0.10
        property_factor: 0.12
        covered_threshold: 0.15
        factors_by_ratio: {at: [0.95, 1.0, 1.22, 1.75, 1.96], values: [0.73, 0.645, 0.27, 0.21, 0.12]}
  - article: Art. 189, 192, 199-202
    verified: law
    default:
      correlation: 0.75
      probabilities: [0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042]
      unrated_probability: 0.042
      probabilities_by_ratio:
        at: [0.75, 0.95, 1.0, 1.22, 1.25, 1.5, 1.75, 1.96]
        values: [0.042, 0.012, 0.005, 0.0024, 0.002, 0.001, 0.0005, 0.0001]
      reinsurance_loss: 0.5
      pledged_reinsurance_loss: 0.9
      mitigation_share: 0.5
      mortgage_share: 0.8
      mortgage_floor: 0
      small_deviation: 0.07
      large_deviation: 0.20
      overdue_shock: 0.90
      other_shock: 0.15
  - article: Art. 197(7)
    verified: law
    default: {collateral_factor: 0.5, pledged_collateral_factor: 0.9}
  - article: Art. 203
    verified: law
    intangible_shock: 0.8
  - article: Art. 204
    verified: law
    operational:
      {cap: 0.3, non_life_premium: 0.03, life_premium: 0.04, growth: 1.2, non_life_provisions: 0.03,
       life_provisions: 0.0045, unit_linked_expenses: 0.25}
  - article: Art. 248, 250, Annex XIX
    verified: law
    minimum:
      least_of_scr: 0.25
      most_of_scr: 0.45
      provisions:
        {medical_expense: 0.047, income_protection: 0.131, workers_compensation: 0.107,
         motor_liability: 0.085, other_motor: 0.075, marine_aviation_transport: 0.103, fire: 0.094,
         general_liability: 0.103, credit_suretyship: 0.177, legal_expenses: 0.113,
         assistance: 0.186, miscellaneous: 0.186, np_casualty: 0.186, np_marine: 0.186,
         np_property: 0.186, np_health: 0.186}
      premium:
        {medical_expense: 0.047, income_protection: 0.085, workers_compensation: 0.075,
         motor_liability: 0.094, other_motor: 0.075, marine_aviation_transport: 0.14, fire: 0.075,
         general_liability: 0.131, credit_suretyship: 0.113, legal_expenses: 0.066,
         assistance: 0.085, miscellaneous: 0.122, np_casualty: 0.159, np_marine: 0.159,
         np_property: 0.159, np_health: 0.159}
  - article: Directive 2009/138/EC, Art. 129(1)(d), as of 2016
    verified: law
    minimum: {floors: {non_life: 2.5}}
  - article: Directive 2009/138/EC, Art. 129(1)(d), as of 2016
    verified: implementations
    minimum: {floors: {liability: 3.7}}
  - article: Directive 2009/138/EC, Art. 129(1)(d), as of 2016
    verified: memory
    minimum: {floors: {reinsurer: 3.6, captive_reinsurer: 1.2}}
  # For 5, 6, 7, … years of data.
  - article: Annex XVII G
    verified: law
    credibility:
      slow_segments: [motor_liability, general_liability, credit_suretyship]
      slow: [0.34, 0.43, 0.51, 0.59, 0.67, 0.74, 0.81, 0.87, 0.92, 0.96, 1.0]
      fast: [0.34, 0.51, 0.67, 0.81, 0.92, 1.0]
  - article: Art. 118, 150
    verified: law
    lapse_share: 0.4
  - article: Art. 37, 39
    verified: law
    risk_margin: {cost_of_capital: 0.06, decay: 1, least_weight: 1}
  - article: Art. 82
    verified: law
    tiers: {restricted_of_tier_1: 0.2, lower_tiers_of_scr: 0.5, tier_3_of_scr: 0.15, tier_2_of_mcr: 0.2}
