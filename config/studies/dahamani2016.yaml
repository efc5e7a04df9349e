# The company of Dahamani (2016), projected for 2016-2020. Few of its inputs are published, so
# each figure is marked [Dahamani] with its source, or [ours] if it is our assumption. The results
# therefore differ from the published ones, and describe no real company.
model: dfa
title: Dahamani (2016), on our assumptions
synthetic: true
entity: Portuguese insurer
unit: thousand EUR
first_year: 2016
draws: 10000
target: 1.25 # [Dahamani] 5.2
breach: scr # [ours] the company opens below its target
tax_rate: 0.25 # [ours]
mcr_floor: 3700 # [ours] that of the Directive in 2016
calibration: "2020" # [ours] that of 2015 is shipped without its catastrophe figures

balance_sheet: # [Dahamani] Table 3, 2015; bonds are at amortised cost there
  bonds: {1: 26760, 3: 50000, 5: 50000, 8: 40000} # [ours] the split of 166,760
  equities: 52137
  property: 63266
  cash: 25718
  receivables: 10000 # [ours] a part of the other assets
  other_assets: 144032 # with other investments, less 1 for the table's rounding
  risk_margin: 3600 # [ours] a part of the other liabilities, near the formula's
  other_liabilities: 265803
  own_funds: 66453
credit: {corporate_share: 0.5, corporate_step: 2, corporate_spread: 0.008} # [ours]
large_exposures: # [ours] sized to give the concentration charge of Table 8, 3,679
  Largest issuer: {bonds: 25984, step: 2}

economy:
  interest: {reversion: 0.12, mean: 0.042, volatility: 0.045, start: 0.009} # [Dahamani] Appendix C
  inflation: {intercept: 0.01, slope: 0.4, volatility: 0.01} # [ours]
  market_premium: 0.04 # [ours], as are the next two
  equities: {beta: 1, volatility: 0.18, income: 0.025}
  property: {beta: 0.6, volatility: 0.1, income: 0.035}
  cycle:
    transitions: [[0.5, 0.4, 0.1], [0.1, 0.5, 0.4], [0.4, 0.1, 0.5]] # [Dahamani] Appendix C
    levels: [1.05, 1, 0.95] # [ours]

# [Dahamani] The eight lines (3.1), growth (Appendix C), ages (Table 2, 2015, rounded), and the sums
# of reserve and unearned (Table 3). The premiums add up to 2016's written premium (Table 5) less a
# year of our growth and inflation, and about half is motor (3.2).
# [ours] The split of these sums, the segments, the choice of Schedule P's patterns, and all else.
# Dahamani leaves catastrophes out. Our `scenario_losses` are after covers of single risks.
lines:
  Motor:
    {segment: motor_liability, premium: 89000, unearned: 4100, reserve: 60000, growth: 0.015,
     policies: 437200, frequency: 0.075, frequency_cv: 0.05, severity: 1.9, expense_ratio: 0.26,
     ages: [0.3, 0.05, 0.65], renewal_rates: [0.17, 0.9, 0.93], relativities: [1.15, 1.05, 0.95],
     pattern: ppauto, reserve_cv: 0.07, payment_noise: 0.002,
     scenario_losses: {man_made_motor: 5000}}
  Workers' compensation:
    {segment: workers_compensation, premium: 28000, unearned: 1300, reserve: 33000, growth: 0.015,
     policies: 49000, frequency: 0.2, frequency_cv: 0.07, severity: 2.0, expense_ratio: 0.26,
     ages: [0.27, 0.06, 0.67], renewal_rates: [0.22, 0.9, 0.92], relativities: [1.15, 1.05, 0.95],
     pattern: wkcomp, reserve_cv: 0.09, payment_noise: 0.002,
     scenario_losses: {accident_concentration: 2000}}
  Fire:
    {segment: fire, premium: 27000, unearned: 1250, reserve: 9000, growth: 0.015,
     policies: 180000, frequency: 0.06, frequency_cv: 0.09, severity: 1.5, expense_ratio: 0.26,
     ages: [0.11, 0.03, 0.86], renewal_rates: [0.27, 0.9, 0.97], relativities: [1.15, 1.05, 0.95],
     pattern: [0.6, 0.3, 0.07, 0.03], reserve_cv: 0.1, payment_noise: 0.002,
     scenario_losses: {man_made_fire: 4000},
     exposures: [{peril: earthquake, region: PT, zone: 1, fire: 1200000},
                 {peril: earthquake, region: PT, zone: 17, fire: 700000},
                 {peril: earthquake, region: PT, zone: 31, fire: 1500000}]}
  Medical expenses:
    {segment: medical_expense, premium: 17000, unearned: 800, reserve: 3200, growth: 0.015,
     policies: 52900, frequency: 0.9, frequency_cv: 0.04, severity: 0.25, expense_ratio: 0.26,
     ages: [0.21, 0.04, 0.75], renewal_rates: [0.19, 0.9, 0.95], relativities: [1.15, 1.05, 0.95],
     pattern: [0.8, 0.18, 0.02], reserve_cv: 0.05, payment_noise: 0.002,
     scenario_losses: {mass_accident: 100, pandemic: 900}}
  Income protection:
    {segment: income_protection, premium: 7000, unearned: 320, reserve: 3164, growth: 0.015,
     policies: 108900, frequency: 0.03, frequency_cv: 0.08, severity: 1.5, expense_ratio: 0.26,
     ages: [0.34, 0.05, 0.61], renewal_rates: [0.15, 0.9, 0.93], relativities: [1.15, 1.05, 0.95],
     pattern: [0.5, 0.35, 0.1, 0.05], reserve_cv: 0.12, payment_noise: 0.002,
     scenario_losses: {mass_accident: 400, pandemic: 200}}
  General liability:
    {segment: general_liability, premium: 5500, unearned: 250, reserve: 6500, growth: 0.015,
     policies: 24100, frequency: 0.04, frequency_cv: 0.12, severity: 4, expense_ratio: 0.26,
     ages: [0.29, 0.05, 0.66], renewal_rates: [0.17, 0.9, 0.93], relativities: [1.15, 1.05, 0.95],
     pattern: othliab, reserve_cv: 0.11, payment_noise: 0.002,
     scenario_losses: {man_made_liability: 3000}}
  Marine, aviation, transport:
    {segment: marine_aviation_transport, premium: 3000, unearned: 140, reserve: 1600, growth: 0.015,
     policies: 4200, frequency: 0.1, frequency_cv: 0.15, severity: 5, expense_ratio: 0.26,
     ages: [0.3, 0.03, 0.67], renewal_rates: [0.1, 0.9, 0.96], relativities: [1.15, 1.05, 0.95],
     pattern: [0.45, 0.35, 0.15, 0.05], reserve_cv: 0.11, payment_noise: 0.002,
     scenario_losses: {man_made_marine: 2000}}
  Others:
    {segment: miscellaneous, premium: 5000, unearned: 233, reserve: 1200, growth: 0.015,
     policies: 70000, frequency: 0.05, frequency_cv: 0.12, severity: 1, expense_ratio: 0.26,
     ages: [0.09, 0.03, 0.88], renewal_rates: [0.33, 0.9, 0.97], relativities: [1.15, 1.05, 0.95],
     pattern: [0.7, 0.25, 0.05], reserve_cv: 0.2, payment_noise: 0.002,
     scenario_losses: {other_catastrophe: 2000}}

# [ours] from here on.
catastrophes:
  Storm: {frequency: 0.5, mean: 4000, cv: 1.5, lines: {Fire: 0.85, Motor: 0.15}}
  # The 1-in-200 loss is about the standard formula's charge.
  Earthquake: {frequency: 0.02, mean: 34000, cv: 0.5, lines: {Fire: 1}}
strategy:
  excess_of_loss: {retention: 5000, limit: 45000, loading: 0.8}
  dividends: 0.4
grid:
  assets:
    as now: {}
    bonds: {mix: {bonds: 0.8, equities: 0.05, property: 0.1, cash: 0.05}}
  quota share:
    none: {}
    30%: {quota_share: 0.3, commission: 0.25}
  policy:
    retain: {dividends: 0}
    grow: {growth: 0.06, dividends: 0}
    pay out: {dividends: excess}
scenarios:
  rates up two points: {short_rate: 0.02}
  soft market: {market: soft}
