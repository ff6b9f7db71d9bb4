"""The role function that both plain docutils and Sphinx register."""

from typing import Any

from docutils import nodes, utils

from cajcd.doctree.text_nodes import role_node
from cajcd.identifiers.base import KINDS
from cajcd.references.citations.model import ROLES as CITATION_ROLES

NAMES = (*KINDS, *CITATION_ROLES)


def role(
    name: str, rawtext: str, text: str, *rest: Any, **named: Any
) -> tuple[list[nodes.Node], list[nodes.system_message]]:
    """Return a placeholder, which is checked and rendered with the rest of the document."""
    return [role_node(name.lower().removeprefix("cajcd:"), utils.unescape(text))], []
