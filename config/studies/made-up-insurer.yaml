# MADE UP. A non-life insurer that does not exist, under today's rules and those from 2027.
model: standard_formula
title: A made-up insurer
synthetic: true
unit: thousand EUR
calibration: [2020, 2027]
non_proportional_factor: [motor_liability, fire, general_liability]
data:
  path: resources/examples/made-up-insurer/volumes.csv
  holdings: resources/examples/made-up-insurer/holdings.csv
  cash_flows: resources/examples/made-up-insurer/cash_flows.csv
  yield_curve: resources/examples/made-up-insurer/yield_curve.csv
  counterparties: resources/examples/made-up-insurer/counterparties.csv
  experience: resources/examples/made-up-insurer/experience.csv
  triangles: resources/examples/made-up-insurer/triangles.csv
  exposures: resources/examples/made-up-insurer/exposures.csv
company:
  lapse:
    - {name: Multi-year property, provisions: 9000, provisions_if_ended: 16500}
    - {name: Motor, provisions: 37000, provisions_if_ended: 36000}
  catastrophe:
    np_property: {premium: {Southern Europe: 400}}
    man_made:
      motor: {vehicles: 300000, limit: 85000}
      fire: [{gross: 60000, net: 12000}, 15000]
      liability: {professional: {premium: 5000, limit: 1500}, other: {premium: 14000, limit: 3000}}
      vessels: {gross: 9000, net: 2500}
      aircraft: 1200
      credit: {premium: 1300, exposures: [8000, 5000]}
    other: {transport: 1500}
  health_lapse: 400
  health_catastrophe:
    mass_accident: {ES: {death: 900000, permanent_disability: 1200000, medical: 400000}}
    accident_concentration: {ES: {people: 120, death: 30, permanent_disability: 40}}
    pandemic:
      income_protection: 1200000
      medical: {ES: {people: 45000, hospital: 4, consultation: 0.05}}
  reinsurance:
    - {covers: natural, ceded_share: 0.2, reinsurer: Reinsurer K}
    - {covers: windstorm, regions: ES, retention: 2000, limit: 5000, reinstatements: 1,
       reinstatement_premium: 500, reinsurer: Reinsurer J}
    - {covers: man_made_motor, retention: 3000, reinsurer: Reinsurer J}
    - {covers: man_made_fire, retention: 4000, limit: 12000, reinsurer: Reinsurer L}
  intangibles: 0
  symmetric_adjustment: 0.04
  operations: {premium: 320000, previous_premium: 301000, provisions: 379000}
  deferred_taxes: {rate: 0.25, cap: 18000}
  risk_margin: {unexpired_share: 0.45}
  own_funds: {unrestricted: 165000, restricted: 15000, tier_2: 20000, tier_3: 4000,
              before_risk_margin: true}
