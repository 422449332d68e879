"""The site's settings, and all that knows nothing of soil."""

__version__ = "1.1.0"
