"""Finding, numbering and replacing doctree nodes."""

from collections.abc import Iterable
from typing import TypeVar

from docutils import nodes

_Kind = TypeVar("_Kind", bound=nodes.Node)


def find_all(root: nodes.Node, *kinds: type[_Kind]) -> list[_Kind]:
    """Return the nodes of these types in document order, twice as fast as `findall`."""
    found: list[_Kind] = []
    _search([root], kinds, found)
    return found


def _search(
    siblings: Iterable[nodes.Node], kinds: tuple[type[_Kind], ...], found: list[_Kind]
) -> None:
    for node in siblings:
        if isinstance(node, kinds):
            found.append(node)
        if children := node.children:
            _search(children, kinds, found)


def line_of(node: nodes.Node | None) -> int:
    """Return the source line of a node, or of its nearest ancestor that has one."""
    while node is not None:
        if isinstance(node, nodes.Element) and node.line:
            return node.line
        node = node.parent
    return 1


def fill_lines(node: nodes.Element, around: int = 1) -> None:
    """Give each block without a line number that of its content, or else of its parent."""
    if not node.line:
        first = next((n for n in node.findall(nodes.Element) if n.line), None)
        node.line = first.line if first else around
    for child in node.children:
        if isinstance(child, nodes.image) or not isinstance(child, nodes.Text | nodes.Inline):
            assert isinstance(child, nodes.Element)
            fill_lines(child, node.line or around)


def add_id(document: nodes.document, node: nodes.Element, wanted: str) -> str:
    """Make `wanted` a node's first id, adding a serial number if that id is taken."""
    name = wanted
    while name in document.ids:
        document.id_counter[wanted] += 1
        name = f"{wanted}-{document.id_counter[wanted] + 1}"
    document.ids[name] = node
    node["ids"].insert(0, name)
    return name


def set_children(parent: nodes.Element, children: Iterable[nodes.Node]) -> None:
    """Replace all children at once. Replacing them one by one would take quadratic time."""
    parent.children = []
    parent.extend(children)
