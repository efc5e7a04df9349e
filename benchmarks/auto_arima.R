# Rolling forecasts of R's auto.arima for bench_calibrated.py: series as JSON in, quantiles out.
suppressMessages({library(forecast); library(jsonlite)})
options(warn = -1)
request <- fromJSON(file("stdin"), simplifyMatrix = FALSE)
started <- Sys.time()
quantiles <- lapply(request$histories, function(history) {
  ahead <- forecast(auto.arima(ts(history, frequency = 4)), h = 4, level = 95)
  deviation <- as.numeric(ahead$upper - ahead$mean) / qnorm(0.975)
  t(sapply(request$levels, function(level) as.numeric(ahead$mean) + qnorm(level) * deviation))
})
seconds <- as.numeric(Sys.time() - started, units = "secs")
cat(toJSON(list(quantiles = quantiles, seconds = seconds), digits = NA, auto_unbox = TRUE))
