"""Events as first passages of one wear process over two levels."""
