"""The course as `survwidgets app` serves it: Voilà, with pages of our own."""
