"""The roles, as plain docutils and Sphinx both register them."""

from collections.abc import Mapping, Sequence
from typing import Any

from docutils import nodes, utils
from docutils.parsers.rst.states import Inliner

from cajcd.doctree.text_nodes import role_node
from cajcd.identifiers.base import KINDS
from cajcd.references.citations.model import ROLES as CITATION_ROLES

NAMES = (*KINDS, *CITATION_ROLES)


def role(
    name: str,
    rawtext: str,
    text: str,
    lineno: int,
    inliner: Inliner,
    options: Mapping[str, Any] | None = None,
    content: Sequence[str] | None = None,
) -> tuple[list[nodes.Node], list[nodes.system_message]]:
    """Any of the roles. What it holds is checked and printed with the rest of the document."""
    return [role_node(name.lower().removeprefix("cajcd:"), utils.unescape(text))], []
