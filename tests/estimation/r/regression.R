# Writes regression.csv, which test_cox.py and test_comparing_groups.py read.
# Run it from here: Rscript regression.R. The file came from R 4.2.2, survival 3.5-3, cmprsk 2.2-11.
library(survival)
library(cmprsk)
rows <- read.csv("rows.csv")
found <- list()
keep <- function(case, what, value) {
  found[[length(found) + 1]] <<- data.frame(case, what, value = as.numeric(value))
}

for (case in c("tied", "late", "weighted")) {
  d <- rows[rows$case == case, ]
  d$x <- sin(seq_len(nrow(d)))
  d$site <- c("north", "south")[1 + (seq_len(nrow(d)) %% 3 == 0)]
  # Weights are frequencies, and R's own are not under Efron's rule, so the rows are repeated.
  count <- if (case == "weighted") 4 * d$weight else rep(1, nrow(d))
  first <- cumsum(count) - count + 1
  d <- d[rep(seq_len(nrow(d)), count), ]
  for (ties in c("efron", "breslow")) {
    f <- coxph(Surv(entry, time, cause > 0) ~ x + group + strata(site), d, ties = ties, eps = 1e-11, toler.chol = 1e-13)
    put <- function(what, value) keep(case, paste(ties, what), value)
    put("params", coef(f))
    put("errors", sqrt(diag(f$var)))
    put("log-likelihood", f$loglik[2])
    put("tests", c(2 * diff(f$loglik), f$wald.test, f$score))
    put("concordance", f$concordance["concordance"])
    put("martingale", resid(f)[first])
    put("deviance", resid(f, "deviance")[first])
    put("proportional", cox.zph(f)$table[, "chisq"])
    curve <- summary(survfit(f, data.frame(x = 0.3, group = "b", site = "south")), times = c(5, 9))
    put("curve", c(curve$surv, curve$std.err))
  }
  if (case == "tied") {
    f <- coxph(Surv(time, cause > 0) ~ x + group, d, eps = 1e-11, toler.chol = 1e-13)
    keep(case, "schoenfeld", t(resid(f, "schoenfeld")[, 1]))
    keep(case, "scaled schoenfeld", t(resid(f, "scaledsch")[, 1]))
    keep(case, "dfbeta", resid(f, "dfbeta")[, 1])
    smooth <- loess(time ~ x, d, degree = 1, span = 0.5, surface = "direct")
    keep(case, "loess", predict(smooth, data.frame(x = seq(min(d$x), max(d$x), length.out = 41))))
  }
  if (case != "late") {
    f <- crr(d$time, d$cause, model.matrix(~ x + group, d)[, -1], gtol = 1e-11)
    keep(case, "fine-gray", c(f$coef, sqrt(diag(f$var)), f$loglik))
    predicted <- predict(f, c(0.3, 1, 0))
    keep(case, "fine-gray incidence", predicted[max(which(predicted[, 1] <= 9)), 2])
    keep(case, "gray", cuminc(d$time, d$cause, d$group)$Tests[, "stat"])
    for (rho in c(0, 0.5, 1)) {
      keep(case, paste("logrank", rho), survdiff(Surv(time, cause > 0) ~ group + strata(site), d, rho = rho)$chisq)
    }
  }
}
write.csv(do.call(rbind, found), "regression.csv", row.names = FALSE)
