"""Estimators that take the hazard, or the density, as constant over intervals."""
