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
    applies_from: 2022-10-19
    verified: law
    minimum: {floors: {non_life: 2.7, liability: 4.0}}
  - article: Directive 2009/138/EC, Art. 129(1)(d), from 19 October 2022
    applies_from: 2022-10-19
    verified: implementations
    minimum: {floors: {reinsurer: 3.9, captive_reinsurer: 1.3}}
  - article: Art. 197(7)
    verified: implementations
    default: {pledged_collateral_factor: 0.18}
  # The catastrophe figures of 2015 differ, and are not shipped.
  - article: Art. 121, Annex V
    verified: law
    catastrophe:
      perils:
        windstorm:
          sequences: {A: [0.8, 0.4], B: [1.0, 0.2]}
          weights: {fire: 1, onshore: 1, motor: 0}
          premium_factor: 1.75
          factors:
            {AT: 0.0006, BE: 0.0016, CH: 0.0009, CZ: 0.0004, DE: 0.0007, DK: 0.0025, ES: 0.0001,
             FI: 0.0004, FR: 0.0012, GU: 0.0274, HU: 0.0002, IE: 0.0022, IS: 0.0003, LU: 0.0012,
             MA: 0.0319, NL: 0.0018, "NO": 0.0008, PL: 0.0004, RE: 0.025, SE: 0.00085, SI: 0.0004,
             SM: 0.0516, UK: 0.0017}
  - article: Art. 122, Annex VI
    verified: law
    catastrophe:
      perils:
        earthquake:
          sequences: {A: [1.0]}
          weights: {fire: 1, onshore: 1, motor: 0}
          premium_factor: 1.2
          factors:
            {AT: 0.001, BE: 0.0002, BG: 0.016, CH: 0.0025, CR: 0.016, CY: 0.0212, CZ: 0.001,
             DE: 0.001, FR: 0.0006, GU: 0.0409, HE: 0.0175, HU: 0.002, IT: 0.0077, MA: 0.0471,
             MT: 0.01, PT: 0.012, RO: 0.017, SI: 0.01, SK: 0.0016, SM: 0.05}
  - article: Art. 123, Annex VII
    verified: law
    catastrophe:
      perils:
        flood:
          sequences: {A: [0.65, 0.45], B: [1.0, 0.1]}
          weights: {fire: 1, onshore: 1, motor: 1.5}
          premium_factor: 1.1
          factors:
            {AT: 0.0013, BE: 0.001, BG: 0.0015, CH: 0.003, CZ: 0.003, DE: 0.002, FR: 0.0012,
             HU: 0.0025, IT: 0.0015, PL: 0.0016, RO: 0.003, SI: 0.003, SK: 0.0035, UK: 0.0012}
  - article: Art. 124, Annex VIII
    verified: law
    catastrophe:
      perils:
        hail:
          sequences: {A: [0.7, 0.5], B: [1.0, 0.2]}
          weights: {fire: 1, onshore: 1, motor: 5}
          premium_factor: 0.3
          factors:
            {AT: 0.0008, BE: 0.0003, CH: 0.0006, CZ: 0.00045, DE: 0.0002, ES: 0.0001, FR: 0.0001,
             IT: 0.0005, LU: 0.0003, NL: 0.0002, SI: 0.0008}
  - article: Art. 125
    verified: law
    catastrophe:
      perils:
        subsidence:
          sequences: {A: [1.0]}
          weights: {fire: 1, onshore: 0, motor: 0}
          factors: {FR: 0.0005}
  # Zone weights, and the correlations of zones and of regions: see resources/catastrophe.
  - article: Annexes V-X, XXII-XXVI
    verified: implementations
    catastrophe: {tables: ["2020"]}
  - article: Art. 121-124, 127
    verified: law
    catastrophe: {diversifiable_share: 0.5, np_property_factor: 2.5}
  - article: Art. 129
    verified: law
    catastrophe:
      motor:
        {least_loss: 6000000, loss_per_root: 50000, high_limit: 24000000, low_limit_weight: 0.05,
         first_vehicles: 20000, first_vehicles_weight: 0.95}
  - article: Art. 130
    verified: law
    catastrophe: {smallest_vessel: 250000}
  - article: Art. 90c
    verified: implementations
    catastrophe: {homes_in_fire: 500, least_market_share: 0.05}
  - article: Art. 133, Annex XI
    verified: law
    catastrophe:
      claim_over_limit: 1.15
      liability:
        factors:
          {professional: 1.0, employers: 1.6, directors: 1.6, other: 1.0, non_proportional: 2.1}
        correlation:
          names: [professional, employers, directors, other, non_proportional]
          rows:
            - [1.00, 0.00, 0.50, 0.25, 0.50]
            - [0.00, 1.00, 0.00, 0.25, 0.50]
            - [0.50, 0.00, 1.00, 0.25, 0.50]
            - [0.25, 0.25, 0.25, 1.00, 0.50]
            - [0.50, 0.50, 0.50, 0.50, 1.00]
  - article: Art. 134
    verified: law
    catastrophe: {credit_default_loss: 0.1, recession_loss: 1.0}
  - article: Art. 135, Annex XII
    verified: law
    catastrophe:
      other:
        factors:
          {transport: 1.0, np_transport: 2.5, miscellaneous: 0.4, np_casualty: 2.5, np_credit: 2.5}
        correlation:
          names: [transport, np_transport, miscellaneous, np_casualty, np_credit]
          rows: [[1, 1, 0, 0, 0], [1, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1]]
  - article: Art. 161-163, Annex XVI
    verified: law
    catastrophe:
      health:
        injuries:
          {death: 0.1, permanent_disability: 0.035, temporary_disability: 0.165, medical: 0.3}
        affected:
          {AT: 0.003, BE: 0.0025, BG: 0.003, CR: 0.004, CY: 0.013, CZ: 0.001, DK: 0.0035,
           EE: 0.0045, FI: 0.0035, FR: 0.0005, HE: 0.003, DE: 0.0005, HU: 0.0015, IS: 0.0245,
           IE: 0.0095, IT: 0.0005, LV: 0.002, LT: 0.002, LU: 0.0105, MT: 0.0215, NL: 0.0015,
           "NO": 0.0025, PL: 0.001, PT: 0.003, RO: 0.0015, SK: 0.003, SI: 0.004, ES: 0.001,
           SE: 0.0025, CH: 0.0025, UK: 0.0005}
        pandemic_disabled: 0.000075
        pandemic_infected: 0.4
        pandemic_care: {hospital: 0.01, consultation: 0.2, no_formal_care: 0.79}
