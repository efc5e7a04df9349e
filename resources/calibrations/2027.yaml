title: Regulation 2015/35 as amended by Regulation (EU) 2026/269
based_on: "2020"
applies_from: 2027-01-30
# That all other figures stay as they were was seen in implementations, not in the legal text.
provisions:
  - article: Art. 117, 148, Annex III
    verified: implementations
    undiversified_segments: [credit_suretyship, np_casualty, np_marine, np_health]
    non_proportional_needs_cover: true
    adverse_development_cover: true
  - article: Art. 164
    verified: implementations
    market:
      correlation_down:
        names: [interest, equity, property, spread, concentration, currency]
        rows:
          - [1.00, 0.50, 0.50, 0.25, 0.00, 0.25]
          - [0.50, 1.00, 0.75, 0.75, 0.00, 0.25]
          - [0.50, 0.75, 1.00, 0.50, 0.00, 0.25]
          - [0.25, 0.75, 0.50, 1.00, 0.00, 0.25]
          - [0.00, 0.00, 0.00, 0.00, 1.00, 0.00]
          - [0.25, 0.25, 0.25, 0.25, 0.00, 1.00]
  # Past 50 years the shifts run to 0 at 60 years, and the factors to 20% at 90.
  - article: Art. 166, 167
    verified: implementations
    market:
      interest:
        maturities:
          [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24,
           25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46,
           47, 48, 49, 50, 60, 90]
        up:
          [0.61, 0.53, 0.49, 0.46, 0.45, 0.41, 0.37, 0.34, 0.32, 0.3, 0.3, 0.3, 0.3, 0.29, 0.28,
           0.28, 0.27, 0.26, 0.26, 0.25, 0.25, 0.24, 0.24, 0.23, 0.22, 0.22, 0.21, 0.21, 0.2, 0.2,
           0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.21, 0.21, 0.21, 0.21, 0.21, 0.21, 0.21, 0.21, 0.21, 0.21,
           0.21, 0.21, 0.21, 0.21, 0.2075, 0.2]
        up_shift:
          [0.0214, 0.0186, 0.0172, 0.0161, 0.0158, 0.0144, 0.013, 0.0119, 0.0112, 0.0105, 0.0105,
           0.0105, 0.0105, 0.0102, 0.0098, 0.0098, 0.0095, 0.0091, 0.0091, 0.0088, 0.0087, 0.0085,
           0.0082, 0.008, 0.0078, 0.0076, 0.0074, 0.0072, 0.007, 0.0069, 0.007, 0.0071, 0.0071,
           0.0071, 0.0071, 0.0072, 0.0072, 0.0072, 0.0073, 0.0073, 0.0074, 0.0074, 0.0075, 0.0075,
           0.0075, 0.0075, 0.0075, 0.0074, 0.0074, 0.0073, 0, 0]
        down:
          [0.58, 0.51, 0.44, 0.4, 0.4, 0.38, 0.37, 0.38, 0.39, 0.4, 0.41, 0.42, 0.43, 0.44, 0.45,
           0.47, 0.48, 0.49, 0.49, 0.5, 0.49, 0.5, 0.51, 0.51, 0.52, 0.52, 0.53, 0.53, 0.53, 0.53,
           0.53, 0.53, 0.54, 0.54, 0.54, 0.54, 0.55, 0.55, 0.56, 0.57, 0.57, 0.58, 0.59, 0.61, 0.62,
           0.62, 0.63, 0.64, 0.64, 0.65, 0.5375, 0.2]
        down_shift:
          [0.0116, 0.0099, 0.0083, 0.0074, 0.0071, 0.0067, 0.0063, 0.0062, 0.0061, 0.0061, 0.006,
           0.006, 0.0059, 0.0058, 0.0057, 0.0056, 0.0055, 0.0054, 0.0052, 0.005, 0.0049, 0.0049,
           0.0048, 0.0048, 0.0047, 0.0046, 0.0045, 0.0044, 0.0042, 0.0041, 0.004, 0.0039, 0.0037,
           0.0036, 0.0035, 0.0034, 0.0033, 0.0032, 0.0031, 0.003, 0.0029, 0.0028, 0.0027, 0.0026,
           0.0025, 0.0023, 0.0022, 0.0021, 0.0019, 0.0018, 0, 0]
        least_rise: null
        floor: {at: [7, 20], values: [-0.0125, -0.00893]}
  - article: Art. 172
    verified: law
    market: {adjustment_corridor: 0.13}
  - article: Art. 192, 197, 202
    verified: implementations
    default: {pledged_collateral_factor: 0.9, mortgage_floor: 0.05, defaulted_loan_floor: 0.36}
  - article: Annex XIX
    verified: implementations
    minimum:
      provisions:
        {medical_expense: 0.054, workers_compensation: 0.103, credit_suretyship: 0.16,
         legal_expenses: 0.052, assistance: 0.203, np_health: 0.159}
      premium:
        {income_protection: 0.08, workers_compensation: 0.09, credit_suretyship: 0.177,
         legal_expenses: 0.078, assistance: 0.06}
  - article: Art. 182(5)
    verified: implementations
    market: {concentration: {government_step_relief: 1}}
  - article: Art. 39
    verified: law
    risk_margin: {cost_of_capital: 0.0475}
  - article: Art. 37
    verified: implementations
    risk_margin: {decay: 0.96, least_weight: 0.5}
  - article: Art. 124
    verified: law
    catastrophe: {perils: {hail: {weights: {motor: 10}}}}
  - article: Annexes V-VIIIa
    verified: implementations
    catastrophe:
      perils:
        windstorm:
          factors:
            {GU: 0.06, IS: 0.0006, MA: 0.05, PL: 0.0003, SM: 0.1}
        earthquake:
          factors:
            {RO: 0.01}
        flood:
          factors:
            {BE: 0.0012, CZ: 0.0025, DK: 0.0004, FI: 0.0004, IE: 0.0017, LU: 0.0013, NL: 0.00035,
             "NO": 0.0005, RO: 0.0013, SE: 0.00045}
        hail:
          factors:
            {BE: 0.00035, DE: 0.0003, FR: 0.0002, LU: 0.001, NL: 0.0003, PL: 0.0002}
        subsidence:
          factors:
            {BE: 0.0002, FR: 0.0006}
  - article: Annexes V-X, XXII-XXVI
    verified: implementations
    catastrophe: {tables: ["2027", "2020"]}
  - article: Art. 129, 130
    verified: implementations
    catastrophe: {motor: {high_limit: 32400000}, smallest_vessel: 337500}
  # The thresholds above rose by 35%, and these amounts may have too.
  - article: Art. 129 (the amounts of 2020; those of 2027 are unverified)
    verified: memory
    catastrophe: {motor: {least_loss: 6000000, loss_per_root: 50000}}
