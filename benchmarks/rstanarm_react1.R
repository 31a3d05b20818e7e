# The paper's model in rstanarm, on the cells that sampling_speed.py writes.
# Arguments: the folder with cells.csv and population.csv, and the number of chains.
# Writes result.csv there: the CPU seconds of the fit, and the least bulk ESS.
suppressPackageStartupMessages(library(rstanarm))
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])
cells <- read.csv("cells.csv", stringsAsFactors = TRUE)
population <- read.csv("population.csv", stringsAsFactors = TRUE)
chains <- as.integer(arguments[2])

used <- system.time(
  fit <- stan_gamm4(
    cbind(n_positive, n_tested - n_positive) ~ s(day, by = region, k = 10),
    random = ~ (1 | age_group) + (1 | region),
    family = binomial(link = "cloglog"), data = cells,
    prior_covariance = decov(shape = 1, scale = 1), prior_smooth = normal(location = 4),
    adapt_delta = 0.95, chains = chains, iter = 2000, cores = 1, seed = 1, refresh = 0
  )
)

margins <- cbind(1, model.matrix(~ region - 1, population)) * population$population
margins <- sweep(margins, 2, colSums(margins), "/")
grid <- merge(population, data.frame(day = 0:max(cells$day)))
# The random effects are added by hand, as posterior_epred fails on them for a two-column response.
eta <- posterior_linpred(fit, newdata = cbind(grid, n_positive = 0, n_tested = 1), re.form = NA)
draws <- as.matrix(fit)
for (factor in c("age_group", "region")) {
  eta <- eta + draws[, sprintf("b[(Intercept) %s:%s]", factor, gsub(" ", "_", grid[[factor]]))]
}
shares <- -expm1(-exp(eta))
ess <- sapply(split(seq_len(nrow(grid)), grid$day), function(rows) {
  apply(shares[, rows] %*% margins, 2, function(x) posterior::ess_bulk(matrix(x, ncol = chains)))
})
write.csv(
  data.frame(cpu_seconds = used[["user.self"]] + used[["sys.self"]], min_ess = min(ess)),
  "result.csv"
)
