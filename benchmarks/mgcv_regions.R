# Fits each of the training files that against_mgcv.py wrote, and predicts every day and region.
suppressMessages(library(mgcv))
folder <- commandArgs(trailingOnly = TRUE)[1]
for (name in list.files(folder, "^train")) {
  counts <- read.csv(file.path(folder, name), stringsAsFactors = TRUE)
  seconds <- Inf
  for (attempt in 1:2) {
    seconds <- min(seconds, system.time(fit <- bam(
      cbind(n_positive, n_tested - n_positive) ~ s(day, k = 70) + s(day, region, bs = "fs", k = 20, m = 1),
      family = binomial, data = counts[counts$n_tested > 0, ], discrete = TRUE, nthreads = 1
    ))[["elapsed"]])
  }
  counts$predicted <- predict(fit, counts, type = "response")
  counts$seconds <- seconds
  write.csv(counts, file.path(folder, sub("train", "mgcv", name)))
}
