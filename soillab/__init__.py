"""SoilLab runs a soil laboratory, from bench readings to signed reports."""

from labsite import __version__

from . import released_paths
from .library import calculate

__all__ = ["__version__", "calculate"]

released_paths.install()
