title: Regulation 2015/35 as amended by Regulation (EU) 2019/981
based_on: "2015"
applies_from: 2020-01-01
provisions:
  - article: Annex II
    verified: law
    premium_sigma: {credit_suretyship: 0.19, legal_expenses: 0.083, assistance: 0.064}
  - article: Annex XIV
    verified: implementations
    premium_sigma: {workers_compensation: 0.096}
    reserve_sigma: {medical_expense: 0.057, np_health: 0.17}
  - article: Annex II
    verified: law
    reserve_sigma: {credit_suretyship: 0.172, legal_expenses: 0.055, assistance: 0.22}
  # For health this share was seen in one implementation only.
  - article: Art. 116(3)
    verified: law
    multi_year_share: 0.3
  - article: Art. 168, 169
    verified: implementations
    market:
      equity:
        long_term_type_1: {type: 1, shock: 0.22, adjustment: 0}
        long_term_type_2: {type: 2, shock: 0.22, adjustment: 0}
        infrastructure: {type: 2, shock: 0.30, adjustment: 0.77}
        infrastructure_corporate: {type: 2, shock: 0.36, adjustment: 0.92}
  # Other governments keep the first-published cells.
  - article: Art. 176
    verified: law
    market:
      spread:
        bond:
          "1": [[0, 0, 0.011], [5, 0.055, 0.006], [10, 0.085, 0.005], [15, 0.11, 0.005], [20, 0.135, 0.005]]
          "4": [[0, 0, 0.045], [5, 0.225, 0.025], [10, 0.35, 0.018], [15, 0.44, 0.005], [20, 0.466, 0.005]]
  - article: Art. 182
    verified: law
    market:
      concentration:
        factors_by_ratio: null
        steps_by_ratio: {at: [0.95, 1.0, 1.22, 1.75, 1.96], values: [5, 3.82, 3, 2, 1]}
  - article: Directive 2009/138/EC, Art. 129(1)(d), from 19 October 2022
    verified: law
    minimum: {floors: {non_life: 2.7, liability: 4.0}}
  - article: Directive 2009/138/EC, Art. 129(1)(d), from 19 October 2022
    verified: implementations
    minimum: {floors: {reinsurer: 3.9, captive_reinsurer: 1.3}}
