"""The explorers, and in `kit` what they are built from."""

from ._gamma_process import GammaProcessExplorer
from ._pexe import PexeExplorer
from ._telegraph import TelegraphExplorer
from .kit import Explorer

__all__ = ["Explorer", "GammaProcessExplorer", "PexeExplorer", "TelegraphExplorer"]
