"""One folder for each explorer or family of them, with one file for each view."""
