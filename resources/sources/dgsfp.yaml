# The Spanish non-life technical account by branch. UNVERIFIED: no official file was seen, and the
# labels are those of the statutory account as remembered. A study adds to or overrides these tables
# with `data.labels` and `data.branches`. Case, accents, punctuation and a numeral in front do not count.
labels:
  earned_premium:
    - Primas imputadas al ejercicio, netas de reaseguro
    - Primas imputadas netas de reaseguro
    - Primas imputadas netas
  incurred_losses:
    - Siniestralidad del ejercicio, neta de reaseguro
    - Siniestralidad neta de reaseguro
    - Siniestralidad neta
  expenses:
    - Gastos de explotación netos
  other_expenses:
    - Otros gastos técnicos

# Branch to line: our proposal, since Bermúdez, Ferri and Guillén (2013) do not print theirs.
branches:
  Automóviles responsabilidad civil: motor_liability
  Automóviles RC: motor_liability
  Automóviles otras garantías: other_motor
  Transportes: marine_aviation_transport
  Transportes cascos: marine_aviation_transport
  Transportes mercancías: marine_aviation_transport
  Incendios: fire
  Incendios y elementos naturales: fire
  Otros daños a los bienes: fire
  Multirriesgos: fire
  Multirriesgos hogar: fire
  Multirriesgos comunidades: fire
  Multirriesgos comercios: fire
  Multirriesgos industriales: fire
  Multirriesgos otros: fire
  Otros multirriesgos: fire
  Responsabilidad civil general: general_liability
  Responsabilidad civil: general_liability
  Crédito: credit_suretyship
  Caución: credit_suretyship
  Defensa jurídica: legal_expenses
  Asistencia: assistance
  Pérdidas pecuniarias diversas: miscellaneous
  Pérdidas pecuniarias: miscellaneous
  Decesos: miscellaneous
  Accidentes: income_protection
  Enfermedad: income_protection
  Asistencia sanitaria: medical_expense

# Left out wherever a branch whose name holds this word stands beside it, so nothing counts twice.
subtotals: [Automóviles, Transportes, Multirriesgos]
