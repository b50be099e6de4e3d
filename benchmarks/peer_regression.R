# Times R's coxph on a table, as the least of its repeats, and prints its answer.
library(survival)
rows <- read.csv(commandArgs(TRUE)[1])
times <- c()
while (length(times) < 3 || sum(times[-1]) < 1) {
  start <- Sys.time()
  fit <- coxph(Surv(time, event) ~ ., rows)
  answer <- c(coef(fit), sqrt(diag(fit$var)), fit$concordance["concordance"])
  times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
}
cat(sprintf('{"seconds": %g, "answer": [%s]}\n', min(times), toString(answer)))
