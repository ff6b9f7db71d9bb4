"""The version number, in the base layer so that every layer can import it."""

__version__ = "0.1.0"
