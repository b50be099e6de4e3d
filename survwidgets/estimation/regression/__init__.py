"""How covariates change the hazard, or stretch time."""
