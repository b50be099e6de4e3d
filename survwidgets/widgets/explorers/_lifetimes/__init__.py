"""What the explorers of a sample of lifetimes share. The kit itself knows no estimator."""
