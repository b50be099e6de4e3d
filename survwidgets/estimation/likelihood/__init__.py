"""The fitter, profiles and the bootstrap, which all likelihood fits share."""
