# The workbook that `scrflow init --model` writes. Each sheet's figures are in sheets/, and are made
# up. `names` are other names under which `init` finds the sheet in a user's own workbook; the
# Turkish and Spanish ones are model-made.
steps:
  - This workbook holds a company that does not exist. Replace its figures with your own.
  - Fill in only the sheets that your studies read. You can delete the others.
  - Add, delete and reorder rows as you like. A column that may stay empty may also be deleted.
    Many Turkish and Spanish headers work too. If you rename or delete a sheet that a study reads,
    change its line in the study.
  - Write all amounts in one currency and scale, and name it as `unit` in each study. Write a ratio
    as 0.65 or as 65%.
  - When a sheet holds your own figures, delete its first row, which says MADE UP.
  - Save the workbook and run `scrflow check`. It says what it understood.
  - "When all that a study reads is your own, delete `synthetic: true` in its file in config/studies.
    Until then its results are labelled synthetic."
  - "`scrflow init --model KIND` adds another study that reads this workbook."
sheets:
  history:
    names: [geçmiş, historia, histórico]
    holds: Premium and claims, with a row for each line and period. A line needs at least 8 periods;
      20 or more are better.
    columns:
      line: The line of business, under your own name for it.
      period: A year, quarter or month, such as 2025, 2025Q4 or 2025-12.
      earned_premium: The premium earned in this period alone, not since 1 January.
      incurred_losses: The claims paid in this period, plus the rise in the claims reserve.
  triangles:
    names: [triangle, üçgen, üçgenler, triángulo, triángulos]
    holds: Cumulative claims at each year end, with a row for each line, measure and accident year.
      The DFA takes them as gross of reinsurance. For capital net of reinsurance, copy the sheet, fill
      it with net figures, and name the copy in the underwriting_risk study.
    columns:
      line: The line of business. For the DFA, write it as on the sheet `lines`.
      measure: "`paid`, or `incurred`: paid claims plus all reserves, with IBNR. Without the
        `incurred` rows, the reserve is the chain ladder's."
      origin: The accident year.
      earned_premium: That year's earned premium. Give it once, in the `paid` row.
      1 2 3 4 5 6 7 8 9 10: "The development year: 1 is the accident year itself. Leave the future
        empty. Add or delete columns to suit your history."
  volumes:
    names: [hacimler, volúmenes]
    holds: The volumes for premium and reserve risk, net of reinsurance, with a row for each segment.
    columns:
      segment: "The Solvency II segment, or a usual name for it: motor_liability, other_motor,
        marine_aviation_transport, fire, general_liability, credit_suretyship, legal_expenses,
        assistance, miscellaneous, np_casualty, np_marine, np_property,
        medical_expense, income_protection, workers_compensation or np_health."
      premium_next: The premium that you expect to earn in the next 12 months.
      premium_last: The premium earned in the last 12 months.
      future_existing: The present value of the premium that existing contracts earn after the next
        12 months. May stay empty.
      future_new: For contracts of up to a year that start in the next 12 months, the present value
        of the premium that they earn more than 12 months after they start. May stay empty.
      reserve_volume: The best estimate of the claims provision.
      written_premium: For the MCR, the premium written in the last 12 months.
      provisions: For the MCR, the technical provisions without the risk margin.
  holdings:
    names: [investments, yatırımlar, inversiones]
    holds: Investments and cash at market value, with a row for each holding.
    columns:
      name: The issuer's group, the bank or the property. Rows of one name count together for
        concentration risk.
      kind: government_bond (only for those that Solvency II exempts), other_government_bond,
        covered_bond, bond, defaulted_loan, equity_type_1 (listed in the EEA or OECD), equity_type_2,
        strategic_type_1, strategic_type_2, long_term_type_1, long_term_type_2, infrastructure,
        infrastructure_corporate, property or cash.
      value: The market value, in the reporting currency.
      rating: Letters such as AA- or Baa2, or a credit quality step from 0 to 6. Empty means unrated.
      maturity: For a bond, the years until it is repaid.
      coupon: For a bond, the yearly coupon rate.
      duration: For a bond, the modified duration. Give it, or `maturity` with `coupon`.
      currency: The currency that the holding is exposed to, such as USD. Empty means the reporting
        currency.
  cash_flows:
    names: [nakit akışları, flujos de caja, flujos]
    holds: The expected payments on the technical provisions, net of reinsurance and not discounted.
      They are needed for interest rate risk and the risk margin.
    columns:
      maturity: The years until the payment.
      value: The payment, as a positive amount.
      currency: Its currency. Empty means the reporting currency.
  yield_curve:
    names: [getiri eğrisi, faiz eğrisi, curva de tipos, curva]
    holds: Risk-free spot rates. The study can name EIOPA's monthly workbook instead.
    columns:
      maturity: The term in years. Rates between the terms are interpolated.
      rate: The spot rate, with annual compounding.
      currency: Empty means the reporting currency. Each other currency of a bond or a payment needs
        its own rows.
  counterparties:
    names: [karşı taraflar, contrapartes]
    holds: Reinsurers and debtors, for default risk. Cash on the sheet `holdings` counts already.
    columns:
      name: The counterparty.
      kind: reinsurance, pledged_reinsurance, cash, other_type_1, overdue_intermediary, receivable
        or mortgage.
      value: What it owes you. For a reinsurer, the recoverables.
      rating: Letters such as AA- or Baa2, or a credit quality step from 0 to 6. Empty means unrated.
      risk_mitigation: By how much a reinsurer's treaties lower your capital for underwriting risk.
        May stay empty.
      collateral: The risk-adjusted value of a reinsurer's collateral, or the market value of a
        mortgaged property. May stay empty.
  exposures:
    names: [maruziyetler, exposiciones]
    holds: Gross sums insured against natural catastrophes, with a row for each peril and zone.
    columns:
      peril: windstorm, earthquake, flood, hail or subsidence.
      region: A country of the regulation's annexes, such as ES. Elsewhere, the number of the region
        in Annex III, from 5 to 18. Turkey is in 5.
      zone: The zone's number in Annex IX. In Spain it is the province.
      postal_code: Instead of `zone`.
      fire: The sum insured of fire and other damage.
      motor: The sum insured of other motor, for flood and hail. May stay empty.
      premium: In the regions 5 to 18, instead of zones and sums insured, next year's gross premium of
        the contracts that cover the peril.
  lines:
    names: [branşlar, ramos]
    holds: The business that the DFA projects, gross of reinsurance, with a row for each line.
    columns:
      line: The line of business, written as on the sheet `triangles`.
      segment: Its Solvency II segment, such as motor_liability or fire. If empty, it is recognised
        from the line's name.
      gross_written_premium: Last year's written premium.
      loss_ratio: The expected claims over that premium, not discounted and without catastrophes.
      loss_ratio_deviation: The standard deviation of an accident year's final loss ratio. 0.05 means
        five points.
      expense_ratio: Expenses over written premium.
      reserve: The opening claims provision, discounted and without the risk margin.
      unearned: The opening unearned premium. May stay empty.
      reinsured_share: The reinsurers' share of the reserve and of the premium. May stay empty.
      growth: The yearly growth of the business, before inflation. May stay empty.
      pattern: "Leave it empty if the line has a triangle. Otherwise borrow the payment pattern of a
        US line: ppauto, comauto, wkcomp, othliab, prodliab or medmal."
      reserve_cv: The reserve's standard deviation until all is paid, over the reserve. If empty, it
        is Mack's. Give it with a borrowed `pattern`.
  balance_sheet:
    names: [bilanço, balance]
    holds: The DFA's opening balance sheet, at market value. Leave out reserves, unearned premium and
      recoverables, which come from the sheet `lines`.
    columns:
      item: bonds, equities, property, cash, receivables, other_assets, risk_margin,
        other_liabilities or own_funds. The own funds must equal the assets less the liabilities.
      value: The amount. Liabilities are positive too.
      maturity: For bonds only, the whole years until they are repaid. Give a row for each maturity.
