"""An explorer with its tasks and questions, shown one at a time."""
