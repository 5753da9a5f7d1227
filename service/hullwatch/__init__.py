"""Fleet hull condition monitoring."""

__version__ = "0.1.0"
