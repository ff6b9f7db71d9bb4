"""`extensions = ["cajcd.roles"]`: the identifier roles, and nothing else of the extension."""

from cajcd.sphinxext.only_roles import setup

__all__ = ["setup"]
