"""Taking an article's doctree apart, in the ways that the Typst and JATS writers share."""

from base64 import b64decode
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from docutils import nodes

from cajcd.doctree import class_names
from cajcd.doctree.class_names import has_class

# Nodes by their tag names: those that print nothing, and are meant to,
SILENT = frozenset(("target", "comment", "substitution_definition", "index", "system_message"))
# those in running text that print only what they hold,
BARE = ("inline", "abbreviation", "acronym", "generated", "problematic", "classifier")
# and links.
LINKS = ("reference", "number_reference", "download_reference")

_ALIGNMENTS = {f"text-{side}": side for side in ("left", "center", "right")}


def numbered(node: nodes.Node) -> tuple[str, list[nodes.Node]]:
    """The number that opens a heading, a caption or an entry, and what follows its space."""
    children = list(node.children)
    if not children or not has_class(children[0], class_names.NUMBER):
        return "", children
    has_gap = len(children) > 1 and children[1].astext() == " "
    return children[0].astext(), children[1 + has_gap :]


def caption_of(node: nodes.Element) -> nodes.Element | None:
    """A figure's caption, or a table's title."""
    return next((c for c in node.children if isinstance(c, nodes.caption | nodes.title)), None)


def caption_versions(caption: nodes.Node) -> list[nodes.Node]:
    """A caption in each of its languages."""
    return [child for child in caption.children if has_class(child, class_names.CAPTION)] or [
        caption
    ]


class ImageFile(NamedTuple):
    name: str  # for messages, and with the file's ending
    content: Path | bytes


def image_file(image: nodes.Element, folder: Path) -> ImageFile:
    """An image's file, which some editors put into the manuscript itself (RFC 2397)."""
    address = image["uri"]
    if not address.startswith("data:"):
        return ImageFile(address, folder / address)
    header, _, payload = address.partition(",")
    name = header.partition(";")[0].replace("/", ".")
    try:
        return ImageFile(name, b64decode(unquote_to_bytes(payload) + b"=="))
    except ValueError:
        return ImageFile(name, b"")


def is_note(node: nodes.Node | None) -> bool:
    """Whether it is a `注：` under a figure or a table."""
    return isinstance(node, nodes.paragraph) and has_class(node, class_names.NOTE)


def with_notes(
    blocks: Sequence[nodes.Node], takes_notes: Callable[[nodes.Node], bool]
) -> list[tuple[nodes.Node, list[nodes.Node]]]:
    """Each block, with the notes that follow it if it is of a kind that has any."""
    groups: list[tuple[nodes.Node, list[nodes.Node]]] = []
    for node in blocks:
        if is_note(node) and groups and takes_notes(groups[-1][0]):
            groups[-1][1].append(node)
        else:
            groups.append((node, []))
    return groups


def head_and_body(table: nodes.Element) -> tuple[list[nodes.Node], list[nodes.Node]]:
    """A table's rows."""
    parts = [part for group in table.children for part in group.children]
    head = [row for part in parts if isinstance(part, nodes.thead) for row in part.children]
    body = [row for part in parts if isinstance(part, nodes.tbody) for row in part.children]
    return head, body


def alignment(entry: nodes.Element) -> str | None:
    """The side that a cell's text was asked to keep to: left, center or right."""
    return next(filter(None, map(_ALIGNMENTS.get, entry["classes"])), None)


def footnote_parts(note: nodes.Element) -> tuple[str, list[nodes.Node]]:
    """A footnote's label, and its blocks."""
    label = "".join(child.astext() for child in note.children if isinstance(child, nodes.label))
    return label, [child for child in note.children if not isinstance(child, nodes.label)]
