# Writes laws.csv, which test_fit_law.py reads: log-logistic fits of the cases in rows.csv.
# Run it from here: Rscript laws.R. The file came from R 4.2.2 with survival 3.5-3.
library(survival)
rows <- read.csv("rows.csv")

# survreg takes no late entry, so the entry times are left out.
fits <- lapply(c("tied", "weighted"), function(name) {
  f <- survreg(
    Surv(time, cause > 0) ~ 1, rows[rows$case == name, ],
    weights = weight, dist = "loglogistic", control = survreg.control(rel.tolerance = 1e-13)
  )
  quartile <- predict(f, data.frame(x = 1), type = "uquantile", p = 0.25, se.fit = TRUE)
  data.frame(
    case = name, shape = 1 / f$scale, scale = exp(coef(f)[[1]]),
    log_shape_se = sqrt(vcov(f)[2, 2]), log_scale_se = sqrt(vcov(f)[1, 1]),
    log_likelihood = f$loglik[2], aic = AIC(f),
    log_quartile = quartile$fit[[1]], log_quartile_se = quartile$se.fit[[1]]
  )
})
write.csv(do.call(rbind, fits), "laws.csv", row.names = FALSE)
