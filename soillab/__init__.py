"""SoilLab runs a soil laboratory, from bench readings to signed reports."""

__version__ = "1.0.0"
