"""Runs the course in JupyterLab and in Voilà, and sets up other Jupyter servers for it."""
