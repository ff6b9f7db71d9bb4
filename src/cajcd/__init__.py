"""Check and typeset Chinese academic journals."""

__version__ = "0.1.0"
