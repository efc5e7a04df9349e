# Our own assumptions for the synthetic studies. None of this is data.
turkey_motor:
  growth: 0.12
  # `premium` is of a company of size 1 in the first quarter, in million lira.
  lines:
    KARA ARAÇLARI SORUMLULUK: {premium: 150, loss_ratio: 1.0, expense_ratio: 0.2, reserve_quarters: 3.5}
    KARA ARAÇLARI: {premium: 100, loss_ratio: 0.75, expense_ratio: 0.25, reserve_quarters: 0.4}
  companies:
    "8101": {name: Synthetic large, size: 1.0, volatility: 0.18}
    "8102": {name: Synthetic medium, size: 0.15, volatility: 0.25}
    "8103": {name: Synthetic small, size: 0.03, volatility: 0.32}
    "8104": {name: Synthetic fourth, size: 2.0, volatility: 0.15}
    "8105": {name: Synthetic fifth, size: 2.5, volatility: 0.15}
spain_accounts:
  inflation: 0.03
  real_growth: 0.025
  # First year's premium in million euros, loss ratio, and volatility of the claims.
  branches:
    Automóviles responsabilidad civil: [4200, 0.76, 0.06]
    Automóviles otras garantías: [3300, 0.70, 0.03]
    Transportes cascos: [160, 0.72, 0.15]
    Transportes mercancías: [140, 0.60, 0.10]
    Incendios y elementos naturales: [300, 0.55, 0.20]
    Multirriesgos hogar: [2400, 0.62, 0.04]
    Multirriesgos industriales: [1100, 0.68, 0.12]
    Responsabilidad civil general: [950, 0.58, 0.18]
    Crédito: [300, 0.70, 0.35]
    Caución: [60, 0.50, 0.40]
    Defensa jurídica: [120, 0.48, 0.08]
    Asistencia: [420, 0.70, 0.07]
    Decesos: [1100, 0.40, 0.02]
motor_claims:
  tau: 0.2
  delay: [4.3, 0.95]
  # Log-logistic sizes, whose tail is heavier than the lognormal's that is fitted by default.
  classes:
    Private vehicle: {claims: 4000, size: [2.1, 900]}
    Truck: {claims: 1000, size: [2.1, 1500]}
