"""What every layer may use. None of it is public."""
