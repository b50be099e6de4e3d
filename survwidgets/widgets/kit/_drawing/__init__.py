"""Axes, plots and marks, drawn with bqplot."""
