"""bqplot, imported without the warnings about its own use of traitlets."""

from ...._core.quiet import ignoring_warnings

with ignoring_warnings(DeprecationWarning):
    import bqplot

__all__ = ["bqplot"]
