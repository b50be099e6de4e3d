"""An explorer's parameters and the rules between them, apart from any widget."""
