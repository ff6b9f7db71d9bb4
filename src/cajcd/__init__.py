"""Check and typeset Chinese academic journals.

The names here are the whole public API. Each is imported when it is first used, so that the
linter starts quickly and never loads Sphinx.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cajcd.source.version import __version__ as __version__

if TYPE_CHECKING:
    from cajcd.doctree.register import register_docutils
    from cajcd.identifiers.base import Identifier, InvalidIdentifier
    from cajcd.identifiers.kinds import identify
    from cajcd.lint.api import check, format_reference, parse_reference, read
    from cajcd.manuscript.model import Article
    from cajcd.plugin.manuscript import markdown_plugin
    from cajcd.references.model import Reference
    from cajcd.source.findings import Finding
    from cajcd.source.language import CajcdError
    from cajcd.sphinxext.extension import setup

__all__ = [
    "Article",
    "CajcdError",
    "Finding",
    "Identifier",
    "InvalidIdentifier",
    "Reference",
    "check",
    "format_reference",
    "identify",
    "markdown_plugin",
    "parse_reference",
    "read",
    "register_docutils",
    "setup",
]

_MODULES = {
    "Article": "manuscript.model",
    "CajcdError": "source.language",
    "Finding": "source.findings",
    "Identifier": "identifiers.base",
    "InvalidIdentifier": "identifiers.base",
    "Reference": "references.model",
    "check": "lint.api",
    "format_reference": "lint.api",
    "identify": "identifiers.kinds",
    "markdown_plugin": "plugin.manuscript",
    "parse_reference": "lint.api",
    "read": "lint.api",
    "register_docutils": "doctree.register",
    "setup": "sphinxext.extension",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
