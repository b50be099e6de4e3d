"""The widgets that a learner moves."""
