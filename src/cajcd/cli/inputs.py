"""Files as a command line names them."""

from cajcd.lint.loading import read_text as read_source

__all__ = ["read_source"]
