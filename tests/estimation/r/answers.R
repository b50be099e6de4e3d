# Writes the CSV files in this folder, which test_against_r.py reads.
# Run it from here: Rscript answers.R. The files came from R 4.2.2 with survival 3.5-3.
library(survival)
set.seed(1)

simulate <- function(n, late, weighted) {
  entry <- if (late) sample(0:4, n, replace = TRUE) else rep(0, n)
  data.frame(
    entry = entry,
    time = entry + ceiling(rweibull(n, 1.4, 9)),
    cause = sample(0:2, n, replace = TRUE),
    weight = if (weighted) sample(1:9, n, replace = TRUE) / 4 else 1,
    group = sample(c("a", "b", "c"), n, replace = TRUE)
  )
}
cases <- list(
  tied = simulate(40, FALSE, FALSE),
  late = simulate(40, TRUE, FALSE),
  weighted = simulate(40, TRUE, TRUE)
)
save_csv <- function(parts, name) write.csv(do.call(rbind, parts), name, row.names = FALSE)
for_cases <- function(names, f) lapply(names, function(name) cbind(case = name, f(cases[[name]])))
fit <- function(d, ...) {
  survfit(Surv(entry, time, cause > 0) ~ 1, d, weights = weight, robust = FALSE, ...)
}

save_csv(for_cases(names(cases), identity), "rows.csv")

save_csv(for_cases(names(cases), function(d) {
  f <- fit(d)
  out <- data.frame(
    time = f$time, at_risk = f$n.risk, survival = f$surv, se = f$surv * f$std.err,
    cumulative_hazard = f$cumhaz, cumulative_hazard_se = f$std.chaz
  )
  for (type in c("log-log", "log", "plain")) {
    limits <- fit(d, conf.type = type)
    out[paste(type, c("lower", "upper"))] <- list(limits$lower, limits$upper)
  }
  out
}), "curves.csv")

save_csv(for_cases(names(cases), function(d) {
  s <- summary(fit(d, conf.type = "log-log"), rmean = 12)$table
  later <- fit(d, start.time = 4.5)
  # The score test of a Cox model with exact ties is the log-rank test, and takes late entry.
  test <- coxph(Surv(entry, time, cause > 0) ~ group, d, ties = "exact", iter.max = 0)
  data.frame(
    median = s[["median"]], lower = s[["0.95LCL"]], upper = s[["0.95UCL"]],
    mean_to_12 = s[["rmean"]], mean_se = s[["se(rmean)"]],
    survival_10_given = summary(later, times = 10)$surv,
    mean_to_12_given = summary(later, rmean = 12)$table[["rmean"]],
    unweighted_logrank = test$score
  )
}), "summaries.csv")

save_csv(for_cases(c("tied", "late"), function(d) {
  f <- survfit(Surv(entry, time, factor(cause, 0:2)) ~ 1, d, id = seq_len(nrow(d)))
  data.frame(time = f$time, incidence = f$pstate[, 2], se = f$std.err[, 2])
}), "incidence.csv")
