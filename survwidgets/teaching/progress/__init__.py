"""A learner's answers: their file, its format, and the panel that shows them."""
