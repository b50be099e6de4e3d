"""What `survwidgets check` verifies."""
