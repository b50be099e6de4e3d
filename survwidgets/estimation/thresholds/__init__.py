"""The likelihood and the fit of the threshold models."""
