# The time of R's nnetar for bench_fits.py: series and shapes as JSON in, seconds for each shape out.
suppressMessages({library(forecast); library(jsonlite)})
request <- fromJSON(file("stdin"), simplifyMatrix = FALSE)
fit <- function(history, shape) {
  nnetar(ts(history, frequency = 4), p = shape[1], P = shape[2], size = shape[3], repeats = 20)
}
# R compiles a function in its first calls.
for (history in request$histories) fit(history, request$shapes[[1]])
seconds <- sapply(request$shapes, function(shape) {
  sum(system.time(for (history in request$histories) fit(history, shape))[1:2])
})
cat(toJSON(list(seconds = seconds), digits = NA))
