"""What the explorers of simulated wear share."""
