# Makes distributions.json, fitdistrplus's fits that the tests compare with. Run it in this folder.
# The samples are synthetic.
suppressMessages({library(fitdistrplus); library(jsonlite)})
options(warn = -1)
set.seed(2016)

samples <- list(skewed = rlnorm(27, 0.11, 0.1), short_tailed = rweibull(27, 14, 1.04),
                wide = rgamma(200, 1.5, 2))
fit_all <- function(x) {
  x <- round(x, 6)
  fits <- lapply(c(gamma = "gamma", lognormal = "lnorm", normal = "norm", weibull = "weibull"), function(name) {
    fit <- fitdist(x, name, control = list(reltol = 1e-13, maxit = 10000))
    list(parameters = unname(fit$estimate), loglik = fit$loglik, aic = fit$aic, bic = fit$bic,
         ks_statistic = unname(gofstat(fit)$ks))
  })
  moments <- descdist(x, graph = FALSE)
  list(values = x, skewness = moments$skewness, kurtosis = moments$kurtosis, fits = fits)
}
writeLines(toJSON(lapply(samples, fit_all), auto_unbox = TRUE, digits = I(10), pretty = TRUE),
           "distributions.json")
