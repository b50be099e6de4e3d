"""Processes in time: gamma wear, telegraph noise and populations with interventions."""
