"""Lifetime distributions, each given by its hazard."""
