"""A view of a whole class, from its progress files."""
