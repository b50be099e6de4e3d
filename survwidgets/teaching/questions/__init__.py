"""Predictions and exercises, and the judges of their answers."""
