"""What the explorers of Cox regression share."""
