# Fits each of the training files that local_against_mgcv.py wrote, and predicts every row.
suppressMessages(library(mgcv))
folder <- commandArgs(trailingOnly = TRUE)[1]
pairs <- read.csv(file.path(folder, "pairs.csv"))
for (name in list.files(folder, "^train")) {
  counts <- read.csv(file.path(folder, name), stringsAsFactors = TRUE)
  counts$round <- factor(counts$round)
  areas <- levels(counts$area)
  nb <- lapply(areas, function(own) {
    match(c(pairs[pairs[[1]] == own, 2], pairs[pairs[[2]] == own, 1]), areas)
  })
  names(nb) <- areas
  seconds <- system.time(fit <- bam(
    cbind(n_positive, n_tested - n_positive) ~ round +
      s(area, bs = "mrf", k = 100, xt = list(nb = nb)) +
      ti(area, day, bs = c("mrf", "cr"), k = c(50, 8), xt = list(list(nb = nb), NULL)),
    family = binomial, data = counts[counts$n_tested > 0, ], discrete = TRUE, nthreads = 1,
    drop.unused.levels = FALSE
  ))[["elapsed"]]
  counts$predicted <- predict(fit, counts, type = "response")
  counts$seconds <- seconds
  write.csv(counts, file.path(folder, sub("train", "mgcv", name)))
}
