"""bqplot, imported without the warnings about its own use of traitlets."""

import warnings

with warnings.catch_warnings():
    warnings.simplefilter("ignore", DeprecationWarning)
    import bqplot

__all__ = ["bqplot"]
