# Makes timeseries.json, the R results that the tests compare with. Run it in this folder.
# Needs forecast, tseries, lmtest and jsonlite. All series are synthetic.
suppressMessages({library(forecast); library(tseries); library(lmtest); library(jsonlite)})
options(warn = -1)
set.seed(2023)

noise <- function(n, sd, ...) as.numeric(arima.sim(list(...), n, sd = sd))
series <- list(
  accident = ts(0.6 + cumsum(noise(40, 0.05, ar = -0.4, ma = -0.425)), frequency = 4),
  fire = ts(0.8 * exp(noise(40, 0.16)), frequency = 4),
  health = ts(0.95 + rep(c(0.1, 0.02, -0.11, -0.01), 10) + cumsum(noise(40, 0.03, ar = -0.54)),
              frequency = 4),
  motor = ts(1.18 + noise(40, 0.17, ar = 0.36), frequency = 4),
  annual = ts(0.7 + cumsum(0.01 + noise(20, 0.04)), frequency = 1),
  monthly = ts(0.7 + 0.1 * sin(2 * pi * (1:96) / 12) + noise(96, 0.05, ar = 0.5), frequency = 12)
)
series <- lapply(series, round, 6)

models <- list(
  list("accident", c(1, 1, 1, 0, 0, 0), FALSE), list("accident", c(0, 1, 2, 0, 0, 0), FALSE),
  list("fire", c(0, 0, 0, 0, 0, 0), TRUE), list("fire", c(0, 1, 0, 0, 0, 0), FALSE),
  list("health", c(1, 1, 0, 0, 1, 1), FALSE), list("health", c(1, 1, 0, 1, 1, 0), FALSE),
  list("health", c(2, 0, 0, 1, 1, 0), TRUE), list("motor", c(1, 0, 0, 0, 0, 0), TRUE),
  list("motor", c(0, 0, 1, 1, 0, 0), TRUE), list("annual", c(1, 1, 0, 0, 0, 0), TRUE),
  list("monthly", c(1, 0, 0, 1, 1, 0), FALSE)
)
fit_model <- function(model) {
  x <- series[[model[[1]]]]; o <- model[[2]]; m <- frequency(x)
  fit <- Arima(x, o[1:3], o[4:6], include.constant = model[[3]], method = "ML")
  residuals <- tail(as.numeric(residuals(fit)), length(x) - o[2] - m * o[5])
  terms <- sum(o[c(1, 3, 4, 6)]); time <- seq_along(residuals)
  lags <- max(min(if (m > 1) 2 * m else 10, round(length(residuals) / 5)), terms + 3)
  ahead <- forecast(fit, h = 6, level = 95)
  list(series = model[[1]], order = o, constant = model[[3]], loglik = fit$loglik, aic = fit$aic,
       aicc = fit$aicc, bic = fit$bic, coefficients = as.list(coef(fit)),
       std_errors = as.list(sqrt(diag(fit$var.coef))), residuals = residuals,
       forecast = as.numeric(ahead$mean),
       relative_deviations = as.numeric(ahead$upper - ahead$mean) / qnorm(0.975) / sqrt(fit$sigma2),
       ljung_box_p = Box.test(residuals, lags, "Ljung-Box", terms)$p.value,
       shapiro_wilk_p = shapiro.test(residuals)$p.value,
       breusch_pagan_p = unname(bptest(residuals ~ time)$p.value))
}

test_series <- function(x) {
  adf <- adf.test(x); kpss <- kpss.test(x); ocsb <- if (frequency(x) > 1) ocsb.test(x)
  list(values = as.numeric(x), per_year = frequency(x), lambda = BoxCox.lambda(x),
       adf_statistic = unname(adf$statistic), adf_p = adf$p.value,
       kpss_statistic = unname(kpss$statistic), kpss_p = kpss$p.value,
       ocsb_statistic = unname(ocsb$statistics), ocsb_critical = ocsb$critical,
       acf = as.numeric(acf(x, 8, plot = FALSE)$acf)[-1],
       pacf = as.numeric(pacf(x, 8, plot = FALSE)$acf))
}

# The spread of nnetar's own runs, on the shapes of the thesis's Table 5.8.
run_networks <- function(name, p, P, k) {
  runs <- replicate(200, {
    fit <- nnetar(series[[name]], p = p, P = P, size = k)
    c(sqrt(mean(residuals(fit)^2, na.rm = TRUE)), forecast(fit, h = 2)$mean)
  })
  list(series = name, shape = c(p, P, k), lowest = apply(runs, 1, min),
       median = apply(runs, 1, median), highest = apply(runs, 1, max), sd = apply(runs, 1, sd))
}

writeLines(toJSON(list(
  made_with = paste0("R ", getRversion(), ", forecast ", packageVersion("forecast")),
  series = lapply(series, test_series),
  models = lapply(models, fit_model),
  networks = list(run_networks("accident", 1, 1, 2), run_networks("fire", 2, 1, 4),
                  run_networks("motor", 1, 1, 3), run_networks("motor", 1, 0, 3),
                  run_networks("fire", 1, 0, 6))
), auto_unbox = TRUE, digits = I(10), pretty = TRUE, null = "null"), "timeseries.json")
