# The meaning of every column of the result tables: for the workbook's legend, and through
# `make docs` for docs/results.md. A test compares it with real results.
#
# Columns that share a meaning share a key, with spaces between. Without a meaning, a column has the
# one under `common`. Under `tables`, each key lists the kinds of study that write those tables.
common:
  entity: The company, country or group.
  line: The line of business.
  other_line: The second line of a pair.
  segment: The Solvency II segment.
  period: The year, quarter or month.
  scenario: "`base`, or the name of a what-if."
  method: The model or formula that gives the figure.
  calibration: The version of the standard formula.
  measure: "`var` or `tvar` at 99.5%. For the standard formula, `scr`, `mcr` or a module."
  basis: "What counts as the loss. `unexpected`: the year's loss less its mean. `formula`: what the
    standard formula defines."
  value: The amount.
  volume: The premium or reserve that is at risk.
  ratio: "`value` over `volume`."
  mc_error: The Monte Carlo error, which is the standard error of the simulated figure. Empty if
    nothing is simulated.
  standalone: The capital of this part alone.
  allocated: This part's share of the total capital, after diversification.
  standalone_mc_error allocated_mc_error: The Monte Carlo errors of `standalone` and `allocated`.
  premium_volume reserve_volume: The standard formula's volumes for premium risk and reserve risk.
  level: The probability of a quantile.
  p005 p05 p25 p50 p75 p90 p95 p99 p995: "A quantile: `p005` is at 0.5%, `p05` at 5%, `p50` at 50%
    and `p995` at 99.5%."
  pit: The probability that the forecast gave to a value at or below the observed one.
  min median mean max sd: Minimum, median, mean, maximum and standard deviation.
  loglik: The log-likelihood.
  aic aicc bic sic hqic: An information criterion. Lower is better.
  transform: "`none`, or `boxcox` if the loss ratios were transformed before the fit."
  p d q P D Q: "A SARIMA order: autoregression, differences and moving average. Capitals are seasonal."
  constant: Whether the SARIMA model has a mean or a drift.
  ljung_box_p shapiro_wilk_p breusch_pagan_p: The p-value of a test for autocorrelation (Ljung-Box),
    normality (Shapiro-Wilk) or changing variance (Breusch-Pagan).
  family: The family of the distribution or copula.
  tau: Kendall's tau.
  risk other_risk: "`premium` or `reserve` risk; `total` is both together."

forms:
  holds: A reporting template of Solvency II. Its second row names the columns.
  groups:
    entity calibration method:
    row item: The code and the name of the template's row.

tables:
  premium_risk:
    capital:
      holds: The capital for premium risk.
      groups:
        entity measure value volume ratio mc_error:
        scenario: "`base`, `shock`, `equal_volumes` (100 in each line), `equal_volumes_shock`,
          `best_mix`, or one of your `scenarios`."
        method: "An internal model (`calibrated`, `sarima`, `hybrid`, `hybrid_boxcox` or your own), or
          `standard_formula`. `standard_formula_own_sigma` and `standard_formula_usp` use the
          company's own standard deviations."
        basis: "`unexpected`: the year's loss less its mean. `excess`: each line's loss above its
          premium, with no offset between lines. `formula`: the standard formula's."
        low high: The range of the base scenario. For `calibrated`, when any one year of the history is
          left out. For the hybrids, over the networks' seeds.
        expected_result expected_result_mc_error: On the basis `unexpected`, the premium less the mean
          loss, and its Monte Carlo error. The loss has only the expenses that the loss ratios have.
    allocation:
      holds: Each line's part of the capital.
      groups:
        entity method line standalone allocated standalone_mc_error:
        mc_error: The Monte Carlo error of `allocated`.
    volumes:
      holds: Next year's premium, and the standard formula's inputs.
      groups:
        entity line segment calibration:
        volume last_year: Next year's premium, and last year's.
        basis: "Where `volume` comes from: `stated`, `growth`, `trend` or `last_year`."
        formula_volume: The premium volume that the standard formula uses.
        standard_sigma own_sigma: The standard deviation of the loss ratio, by the regulation and from
          the line's own history.
        best_mix: The premium in the scenario `best_mix`.
    bridge:
      holds: The steps from the SARIMA model's capital to the calibrated model's.
      groups:
        entity:
        step: "`sarima`, then what is changed in turn: `model`, `parameter`, `tail`, `dependence`."
        value change: The capital after this step, and what the step adds.
        mc_error: The Monte Carlo error of `value`.
    sensitivity:
      holds: How much the calibrated capital depends on single years.
      groups:
        entity measure:
        case: The year that is left out, or `unmarked` if the study's events are ignored.
        value change: The capital in this case, and its difference from the base.
        mc_error: The Monte Carlo error of `change`.
    ruin:
      holds: How often each method's capital is not enough.
      groups:
        entity scenario method measure basis mc_error:
        world: The method that simulates the losses.
        capital probability: The capital by `method`, and the probability that the loss exceeds it.
    loss_distribution: &loss_distribution
      holds: The simulated distribution of the year's loss.
      groups:
        entity method level mc_error:
        basis: What counts as the loss, as in `capital`.
        loss: The quantile at `level`.
    forecasts:
      holds: The forecast loss ratios.
      groups:
        entity method line period p005 p05 p25 p50 p75 p95 p995:
    backtest:
      holds: How often past forecasts were exceeded.
      groups:
        entity method level:
        forecasts breaches: The number of forecasts, and of those whose quantile was exceeded.
        rate_low rate_high: The 95% interval for the rate of breaches.
        observations observed_breaches observed_rate_low observed_rate_high: As `forecasts`, `breaches`
          and their interval, but each observation counts once, with its latest forecast.
        pinball common_pinball: The mean quantile loss; lower is better. `common_pinball` is on the
          forecasts that all methods made.
    backtest_forecasts:
      holds: Each past forecast of a line's loss ratio.
      groups: &past_forecast
        entity method line period pit p50 p75 p90 p95 p99 p995:
        origin: The last period that the forecast knew.
        observed: The loss ratio that then occurred.
    backtest_total:
      holds: Each past forecast for all lines together, over the twelve months up to `period`. `line`
        is empty.
      groups: *past_forecast
    loss_ratios:
      holds: The history that is modelled.
      groups:
        entity line period:
        loss_ratio: Losses, with the study's share of any expenses, over earned premium. Empty without
          a positive premium.
    descriptives:
      holds: Statistics of the loss ratios.
      groups:
        entity line min median mean max sd:
        periods: The number of periods.
        skewness kurtosis: Skewness and excess kurtosis. Both are 0 for a normal distribution.
    calibrated:
      holds: The calibrated model of each line, which is a weighted mean of candidate models.
      groups:
        entity line:
        differenced seasonal: The weight of the candidates whose level wanders, and of those with
          seasons.
        effective_members: The number of equally weighted candidates that the weights amount to.
        sigma: The standard deviation of next period's loss ratio.
        degrees_of_freedom skew: The shape of its shocks. Fewer degrees of freedom mean a heavier tail.
    sarima:
      holds: The SARIMA model that is projected.
      groups:
        entity line transform p d q P D Q constant loglik aic bic aicc ljung_box_p shapiro_wilk_p breusch_pagan_p:
        periods: The number of periods in the fit.
        sigma: The standard deviation of its shocks.
        lambda: The Box-Cox power.
    sarima_coefficients:
      holds: That model's coefficients.
      groups:
        entity line transform:
        name estimate std_error: The coefficient's name, estimate and standard error.
        z p_value: The test of whether it is zero.
    sarima_candidates:
      holds: The SARIMA models that were compared, on the training periods.
      groups:
        entity line transform p d q P D Q constant loglik aic bic aicc ljung_box_p shapiro_wilk_p breusch_pagan_p:
        holdout_rmse: The root mean squared error on the held-out periods.
        origin outcome: Why the model was tried, and why it was chosen or not.
    stationarity:
      holds: Tests of whether a series needs differences.
      groups:
        entity line transform:
        series: The loss ratios (`levels`), or their differences.
        adf_statistic adf_p: The augmented Dickey-Fuller test. A low p-value speaks for stationarity.
        kpss_statistic kpss_p: The KPSS test. A low p-value speaks against it.
        ocsb_statistic ocsb_critical: The OCSB test for a seasonal difference, and its critical value.
    correlograms:
      holds: Autocorrelations.
      groups:
        entity line transform:
        series: The loss ratios (`levels`), their differences, or the model's `residuals`.
        lag acf pacf: The lag in periods, its autocorrelation and its partial autocorrelation.
        band: The 95% limit for a series without autocorrelation.
    networks:
      holds: The neural networks that were tried on the SARIMA model's residuals.
      groups:
        entity line transform:
        p P k iterations: The numbers of lags, seasonal lags, hidden units and training iterations.
        best kept reason: Whether it is the best network, whether it is used, and why.
        ? sarima_training_mae sarima_training_mape sarima_training_mse sarima_training_rmse
          sarima_holdout_mae sarima_holdout_mape sarima_holdout_mse sarima_holdout_rmse
          hybrid_training_mae hybrid_training_mape hybrid_training_mse hybrid_training_rmse
          hybrid_holdout_mae hybrid_holdout_mape hybrid_holdout_mse hybrid_holdout_rmse
        : "The error of SARIMA alone or of the hybrid, on the training or the held-out periods: mean
          absolute, mean absolute relative, mean squared, or root mean squared."
        sarima_shapiro_wilk_p hybrid_shapiro_wilk_p: The p-value of a test that the residuals are normal.
    residuals:
      holds: What each model leaves unexplained.
      groups:
        entity method line period:
        residual: The residual, on the scale that the method models.
    vine:
      holds: The dependence between the lines, with a row for each pair in the vine copula.
      groups:
        entity method line other_line family tau:
        tree given: The vine's tree, and the lines on which the pair is conditioned.
        rotation parameters: The copula's rotation in degrees, and its parameters.
        df: The number of its parameters; an effective number for a nonparametric copula.
        periods: The number of periods in the fit.
        data_weight: For `calibrated`, the weight of the data against the regulation's correlations.
    kendall:
      holds: A check of the simulated dependence.
      groups:
        entity method line other_line mc_error:
        residuals simulated: Kendall's tau of the residuals, and of the simulation.

  underwriting_risk:
    capital:
      holds: The capital for premium and reserve risk.
      groups:
        entity scenario measure risk value volume ratio mc_error:
        method: "The model of reserve risk (`calibrated`, `merz_wuthrich`, `bootstrap`), or
          `standard_formula`."
        basis: "`unexpected`: the year's loss less its mean. `run_off`, with the measure `mean`: the
          expected run-off. `formula`: the standard formula's."
        low high: For `calibrated` in the base scenario, the range when any one of the last ten years is
          left out.
        expected_result expected_result_mc_error: On the basis `unexpected`, the premium less the mean
          cost of claims, before expenses, and its Monte Carlo error. A release of reserves adds to it.
    allocation:
      holds: Each line's part of the capital.
      groups:
        entity method line risk volume standalone standalone_mc_error allocated allocated_mc_error:
    run_off_models:
      holds: Next year's run-off of each reserve. A positive run-off is a loss.
      groups:
        entity method line:
        reserve: The opening reserve.
        mean p995: The run-off's mean, and its quantile at 99.5%.
        mean_mc_error p995_mc_error: The Monte Carlo errors of `mean` and `p995`.
    loss_distribution:
      holds: The simulated distribution of the year's loss.
      groups:
        entity method basis risk level mc_error:
        loss: The quantile at `level`.
    reserves:
      holds: The reserves, and their errors by the chain ladder. Only `reserve` is ever discounted.
      groups:
        entity line segment:
        valuation_year origins: The triangle's last calendar year, and its number of accident years.
        reserve quantity: "The reserve on which the capital rests, and which one that is: `booked` or
          `chain_ladder`."
        booked chain_ladder: Incurred less paid claims; and the chain ladder's reserve.
        mack_error one_year_error: The standard error until all is paid (Mack), and over one year (Merz
          and Wüthrich).
        tail_factor discount_factor: The factors for payments after the last age, and for discounting.
    volumes:
      holds: Next year's premium.
      groups:
        entity line segment:
        volume last_year: Next year's premium, and last year's.
        basis: "Where `volume` comes from: `stated`, `growth`, `trend` or `last_year`."
        loss_ratio: The central forecast of the loss ratio.
    run_offs:
      holds: The past run-offs of each reserve.
      groups:
        entity line:
        year: The calendar year.
        opening_reserve run_off ratio: The reserve at its start; the payments plus the closing reserve,
          less that reserve; and the second over the first.
    development:
      holds: The chain ladder's pattern.
      groups:
        entity line:
        age: The development year, from 1.
        paid_share: The share of the claims that is paid by then.
        factor sigma: The development factor to the next age, and Mack's σ for it.
    residuals:
      holds: How far each payment is from the chain ladder.
      groups:
        entity line:
        origin age year: The accident year, the development year and the calendar year.
        residual: Mack's standardised residual.
    correlations:
      holds: The correlations between the risks.
      groups:
        entity line risk other_line other_risk:
        prior correlation: The correlation before the company's data is seen, and the one that is used.
    backtest:
      holds: Past run-offs, beside their forecasts from the triangles of a year before.
      groups:
        entity method line pit p05 p50 p95 p995:
        year observed: The calendar year, and its run-off over the opening reserve.
    triangles:
      holds: The triangles as they were read.
      groups:
        entity line:
        origin age valued: The accident year, the development year and the calendar year.
        paid incurred: Cumulative paid and incurred claims.
        earned_premium: The accident year's premium, in its first row.

  standard_formula:
    capital:
      holds: The SCR, the MCR and each module that was assessed.
      groups:
        entity basis value ratio mc_error calibration:
        scenario: "`base` for the first calibration, and `calibration_<name>` for each other."
        method: "`standard_formula`; `standard_formula_usp` with the company's own parameters; or
          `factor_based`."
        measure: "`scr`, `mcr`, `risk_margin`, or a module. Catastrophe charges are net of reinsurance."
        volume: The premium volume.
    solvency:
      holds: The solvency ratios.
      groups:
        entity scenario calibration method:
        own_funds scr scr_ratio: The own funds that are eligible for the SCR, the SCR, and their ratio.
        mcr_own_funds mcr mcr_ratio: The same for the MCR.
        complete: False if a module was not assessed.
    modules:
      holds: The tree of modules.
      groups:
        entity scenario calibration method standalone allocated:
        module parent: The module, and the one that it is a part of.
        status: "`assessed`, or `not assessed` if it has no input."
        is_given: Whether the study gives the charge as a figure.
    segments:
      holds: Premium and reserve risk by segment.
      groups:
        entity scenario calibration method segment premium_volume reserve_volume standalone allocated:
        diversification volume: The index of geographical diversification (1 for one region), and the
          total volume after it.
        premium_sigma reserve_sigma sigma: The standard deviations for premium risk, reserve risk and
          both.
        risk_margin: The segment's part of the risk margin.
    allocation:
      holds: The finest parts of the SCR, under the first calibration. `allocated` adds up to the SCR.
      groups:
        entity method standalone allocated:
        line: A segment, or another sub-module.
    specific_parameters:
      holds: The company's own standard deviations, by Annex XVII.
      groups:
        entity calibration segment:
        estimator: "`premium`, `reserve_1` or `reserve_2`."
        years credibility: The length of the history, and the weight that it gets.
        own_sigma used: The company's own standard deviation, and whether it is used.
        sigma_hat delta gamma: The estimates of the lognormal methods.
        reserve standard_error: For `reserve_2`, the chain ladder's reserve and its one-year error.
    trace:
      holds: Every step of the calculation.
      groups:
        entity scenario calibration method:
        item value formula: The step's name, its result, and how that follows from other steps.
        source: The article, or `input`.
    calibration:
      holds: The regulation's figures.
      groups:
        calibration:
        figure setting article: The figure's name, its value, and where the regulation gives it.
        verified: "What it was checked against: the `law`, a `paper`, or other `implementations`.
          `user` is your own figure, and `memory` is unverified."
    catastrophe:
      holds: The catastrophe scenarios.
      groups:
        entity scenario calibration method:
        measure part: The charge, and its region, group or object. `part` is empty for the whole.
        gross mitigation net: The loss before reinsurance, what reinsurance saves, and the rest.
        worst_sequence: Which of the regulation's sequences of events costs most, where they differ.
        article verified: The article, and the weakest check of its figures, as in `calibration`.
    risk_mitigation:
      holds: What each reinsurer's catastrophe treaties save.
      groups:
        entity scenario calibration method:
        reinsurer effect: The reinsurer, and the risk-mitigating effect of its treaties.
    risk_margin:
      holds: The projection behind the risk margin.
      groups:
        entity scenario calibration method:
        year scr: The years from now, and the reference undertaking's SCR then.
        rate: The spot rate up to the end of the following year.
    own_funds:
      holds: The own funds by tier.
      groups:
        entity scenario calibration method:
        tier available: The tier or the `total`, and its amount.
        eligible_for_scr eligible_for_mcr: How much of it may cover the SCR, and the MCR.
    templates:
      holds: The cells of the reporting templates.
      groups:
        entity scenario calibration method:
        template row column: The codes of the template and the cell.
        value: The cell's figure. In column C0030 of S.26.05, 1 is gross and 2 is net.

  dfa:
    capital:
      holds: The opening SCR and MCR, and the tail of the first year's fall in own funds before
        dividends.
      groups:
        entity scenario measure value ratio mc_error:
        method: "`standard_formula` or `dfa`."
        basis: "`own_funds`: the fall from the opening own funds. `unexpected`: the fall below their
          mean. `formula`: the standard formula's."
        volume: Last year's gross written premium.
    projection:
      holds: The projected accounts. A ratio leaves out the paths on which its base is not positive.
      groups:
        entity scenario p005 p05 p25 p50 p75 p95 p995:
        statement: "`balance_sheet`, its `totals` (liabilities without own funds), `income`,
          `statutory` (bonds at amortised cost), `cash_flow`, `capital`, `ratios` or `durations`."
        item year: The statement's item, and the year. A charge that is not assessed has no rows.
        mean mc_error: The mean over all paths, and its Monte Carlo error.
    breaches:
      holds: How likely the own funds are to fall below a threshold.
      groups:
        entity scenario:
        threshold year: "`target`, `scr`, `mcr` or `zero`; and the year."
        probability so_far: The probability in that year, and in any year up to it.
        mc_error so_far_mc_error: The Monte Carlo errors of `probability` and `so_far`.
    strategies:
      holds: The strategies, compared.
      groups:
        entity:
        strategy: "`base`, or a combination of the options of `grid`."
        irr rank: The owners' internal rate of return, and the strategy's rank by it.
        mean_return: The yearly return if dividends earn nothing.
        threshold probability: The threshold, and the probability of falling below it in any year.
        irr_mc_error return_mc_error mc_error: The Monte Carlo errors of `irr`, `mean_return` and
          `probability`.
        frontier: True unless another strategy beats it in `irr` or `probability` and is no worse in
          the other.
        opening_scr solvency_ratio: The SCR at the start, and the median solvency ratio at the end.
        duration_gap: The opening duration of the investments less that of the claims provisions,
          weighted by value, in years.
    reserves:
      holds: The opening reserves.
      groups:
        entity line segment:
        booked chain_ladder undiscounted: The study's reserve; and the chain ladder's, discounted and
          not.
        reserve_cv one_year_cv: The standard error over the reserve, until all is paid and (for a
          triangle) over one year.
        payment_noise: How much the timing of payments varies; see the setting of this name.
    patterns:
      holds: The payment patterns.
      groups:
        entity line:
        source: The line's `triangle`, `given` shares, or a line of Schedule P.
        development_year paid_share factor: The year from 1, the share paid by then, and the factor to
          the next year.
    parameters:
      holds: The parameters of the economy.
      groups:
        entity:
        model parameter value: The model, and its parameter's name and value.
        source: "`assumed` by the study, a `default`, or `calibrated` to the study's `history`."

  combined_ratio:
    capital:
      holds: The capital for premium and reserve risk.
      groups:
        entity scenario value volume ratio mc_error:
        method: "`copula` (the chosen one), `copula_<family>` (the others), `standard_formula`,
          `factor_based` or `given_regime`."
        basis: "`net_loss`: the year's loss itself. `unexpected`: that loss less its mean.
          `formula`: by a formula."
        measure: "`var` or `tvar` at 99.5%, `mean`, `sd`, or a formula's `scr` or module."
    reference_capital:
      holds: The capital by the same family of copula at the study's `reference_correlation`.
      groups:
        entity scenario method value volume ratio mc_error:
        basis measure: As in `capital`.
    segments:
      holds: The standard formula's inputs.
      groups:
        entity calibration segment premium_volume reserve_volume volume:
        sigma: The standard deviation for premium and reserve risk together.
    ratios:
      holds: The history that is modelled.
      groups:
        entity line period:
        ratio: Paid claims, expenses and closing reserve, over opening reserve and premium.
    descriptives:
      holds: Statistics of those ratios.
      groups:
        entity min median mean max sd shapiro_wilk_p:
        variable count: The line, and its number of ratios.
        skewness kurtosis: &shape Skewness and kurtosis. A normal distribution has 0 and 3.
    associations:
      holds: A check of the simulated dependence.
      groups:
        entity line other_line mc_error:
        coefficient observed simulated: "`pearson`, `spearman` or `kendall`; its value in the data,
          and in the simulation."
    loss_distribution: *loss_distribution
    draws:
      holds: The points of the scatter plots.
      groups:
        entity line:
        sample draw ratio: "`simulated` or `observed`, the point's number, and its ratio."
    copula_draws:
      holds: Points from the chosen copula and from the reference copula.
      groups:
        entity method family:
        parameter: The copula's parameter.
        draw first second: The point's number, and the two lines' levels from 0 to 1.

  net_result:
    capital:
      holds: The capital for each correlation matrix, copula and margin.
      groups:
        entity basis measure value volume ratio mc_error:
        scenario: "The matrix: `base` (the regulator's), `independent`, `comonotonic`, `estimated` or
          `own`."
        method: "`standard_formula`, or copula and margins, as in `t4_gaussian`."
        copula margins df: "`gaussian` or `t` for each, and the degrees of freedom of the t."
    lines:
      holds: Each line's net result, and the standard formula's inputs.
      groups:
        entity calibration line segment premium_volume reserve_volume:
        mean deviation: The mean and the standard deviation of next year's net result.
        sigma: The formula's standard deviation for premium and reserve risk together.
        diversification volume: The geographical diversification, and the total volume after it.
    components:
      holds: The predictions that make up the net result.
      groups:
        entity line:
        component: &component Premium, claims, a kind of expense, or the net result.
        prediction slope: Next year's value by the trend, and the trend's yearly change.
        deviation prediction_deviation: The standard deviation around the trend, and that of the
          prediction.
    trends:
      holds: The trends by year.
      groups:
        entity line period:
        component: *component
        observed fitted: The value in the data, and on the trend.
    correlations:
      holds: Each correlation matrix.
      groups:
        entity line other_line:
        scenario correlation: The matrix, and its entry for the pair.
    sensitivities:
      holds: What raising one correlation by 0.25 adds to the capital.
      groups:
        entity line other_line:
        correlation raised_to change: The correlation before and after, and the change in capital.

  pure_premium:
    premium:
      holds: The adequate premium of a policy.
      groups:
        class: &class The rating class. The whole portfolio is `all`.
        frequency: The expected number of claims per policy and year.
        mean_present_value observed_present_value: The mean present value of a claim, in the model and
          in the data.
        pure_premium gross_premium: The premium without loadings, and with them.
        mc_error: The Monte Carlo error of `pure_premium`.
    capital:
      holds: The risk capital.
      groups:
        scenario value ratio mc_error:
        entity: *class
        method: "`compound_poisson` for your policies, or `sample_means` as in Usta (2016)."
        basis: "`book`: the risk capital of your policies. `mean_present_value`: the mean claim of a
          sample. `unexpected`: Usta's risk capital."
        measure level: "`mean`, `sd`, `var` or `tvar`; and the study's level for the last two."
        volume: The premium that the capital belongs to, or 0 if there is none.
    sample_means:
      holds: The simulated samples.
      groups:
        sample mean_present_value: The sample's number, and the mean present value of its claims.
    reserves:
      holds: The reserve for each policy whose premium may be too low.
      groups:
        mc_error:
        policy class: The policy, and its rating class.
        unloaded_premium pure_premium reserve: The premium charged without loadings, the adequate one,
          and the shortfall.
    reserve_run_off:
      holds: The sum of those reserves through the policy year.
      groups:
        mc_error:
        day policies reserve: The day, the number of policies that still need a reserve, and its sum.
    underwriting_years:
      holds: The claim frequency by underwriting year.
      groups:
        year policies: The year, and the number of policies written in it.
        claims frequency: The number of claims so far, in all and per policy.
        ultimate_claims ultimate_frequency: The estimated final number, in all and per policy.
    descriptives:
      holds: Statistics of the claims.
      groups:
        min median mean max sd shapiro_wilk_p:
        entity: *class
        variable count: "`size` or `delay`, and the number of claims."
        skewness kurtosis: *shape
        pearson spearman kendall: The correlations between size and delay.
    observed:
      holds: The observed claims in the figures.
      groups: &claims
        size delay: The claim's amount, and the days until it is settled.
        size_level delay_level: Where the size and the delay lie in their distributions, from 0 to 1.
    draws:
      holds: The simulated claims in the figures.
      groups: *claims

  combined_ratio pure_premium:
    parameters:
      holds: The model that is simulated. In `pure_premium`, `entity` is the rating class in all these
        tables.
      groups:
        entity family:
        variable: &variable A line, or a claim's `size` or `delay`.
        parameter value: The parameter's name and value. Those of the copula have the variable `copula`.
    distributions:
      holds: The distributions that were compared.
      groups:
        entity family loglik aic bic:
        variable: *variable
        first second mean: The two parameters, in R's order; and the mean, empty if it is infinite.
        ks_statistic ks_p: The Kolmogorov-Smirnov test. A low p-value speaks against the family.
        chosen: Whether this family is simulated.
    goodness_of_fit:
      holds: The points of the figures that compare each distribution with the data.
      groups:
        entity family:
        variable: *variable
        value level observed_density: An observation, its level from 0 to 1, and the data's density there.
        fitted_value fitted_level density: The fitted quantile at `level`; the fitted distribution
          function and density at `value`.
    copulas:
      holds: The copulas that were compared.
      groups:
        entity family tau loglik aic sic hqic:
        parameter df: The copula's parameter, and the degrees of freedom of a t copula.
        likelihood_parameter: The parameter by maximum likelihood, to which the criteria belong.
        chosen remark: Whether this family is simulated, and any remark on its fit.

  premium_risk underwriting_risk combined_ratio net_result:
    panel:
      holds: The data as it was read, if the study has a `data` table. Amounts are those of each period
        alone, and costs are positive.
      groups:
        entity line period:
        earned_premium incurred_losses: The earned premium and the incurred claims.
        expenses written_premium paid_losses outstanding_claims other_expenses: Only if the data has it.
          `outstanding_claims` is the claims reserve at the period's end.

  premium_risk underwriting_risk standard_formula dfa combined_ratio net_result pure_premium:
    move:
      holds: The move since an earlier result. Only a study with `earlier` has it.
      groups:
        entity mc_error:
        step: "`earlier`, then each cause, then `current`."
        value change: The headline figure after the step, and what the step adds.
