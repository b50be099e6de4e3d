"""Fits of lifetime laws and of measured wear, and measures of how well they fit."""
