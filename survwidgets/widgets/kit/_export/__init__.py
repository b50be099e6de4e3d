"""Pictures and numbers taken out of the notebook."""
