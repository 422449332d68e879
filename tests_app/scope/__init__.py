"""The methods that this laboratory uses, and adopting them."""

from .catalogue import known_methods, methods_in_use, tests_in_use

__all__ = ["known_methods", "methods_in_use", "tests_in_use"]
