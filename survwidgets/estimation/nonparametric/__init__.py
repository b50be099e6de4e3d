"""Estimators and tests that assume no law, built on one risk table."""
