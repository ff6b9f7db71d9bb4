"""Matches each block of the outline to its doctree node, and maps text offsets between them.

Parsers keep no columns, and directives move nodes. But each node keeps its source markup, so the
nth block with a given markup is the nth node with that markup.
"""

import re
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from docutils import nodes
from docutils.utils import get_source_line

from cajcd.doctree.tree import find_all
from cajcd.manuscript.blocks import Block
from cajcd.source.files import Source
from cajcd.source.text import Text

BLOCK = "cajcd_block"  # a node's attribute: its index in the outline
PROSE = (
    nodes.paragraph,
    nodes.title,
    nodes.caption,
    nodes.term,
    nodes.line,
    nodes.rubric,
    nodes.attribution,
    nodes.field_name,
)
_VISIBLE = re.compile(r"[^\s\ufffc]")


def bind(document: nodes.document, blocks: Sequence[Block], source: Source) -> None:
    """Mark each node with its block. Call it before any transform moves or copies a node."""
    waiting: dict[tuple[str, str], deque[int]] = defaultdict(deque)
    for index, block in enumerate(blocks):
        if block.raw or block.kind == "heading":
            waiting[_key("math" if block.kind == "math" else "text", block.raw)].append(index)
        elif block.kind == "image":
            waiting[_key("image", block.text.plain)].append(index)
    node: Any
    for node in find_all(document, nodes.image, nodes.math_block, *PROSE):
        if isinstance(node, nodes.image):
            key = _key("image", node["uri"])
        elif isinstance(node, nodes.math_block):
            key = _key("math", node.astext())
        else:
            key = _key("text", node.rawsource or node.astext())
        if not ((queue := waiting.get(key)) and (key[1] or isinstance(node.parent, nodes.section))):
            continue
        # Lines show a block that became no node, and an image that the reader didn't see.
        path, line = get_source_line(node) if len(queue) > 1 or key[0] == "image" else ("", 0)
        if line and path == document["source"]:
            start, end = source.line_span(line)
            while (
                len(queue) > 1
                and blocks[queue[0]].span.end < start
                and blocks[queue[1]].span.start <= end
            ):
                queue.popleft()
            if key[0] == "image" and end < blocks[queue[0]].span.start:
                continue
        node[BLOCK] = queue.popleft()


def _key(kind: str, typed: str) -> tuple[str, str]:
    """Normalise what parsers differ in: spaces, quoting in addresses, and rST's final `::`."""
    typed = unquote(typed).replace("\\", "") if kind == "image" else typed
    return kind, "".join(typed.split()).rstrip(":")


def bound_nodes(document: nodes.document) -> dict[int, nodes.Element]:
    return {node[BLOCK]: node for node in find_all(document, nodes.Element) if BLOCK in node}


class Alignment:
    """Maps offsets in a block's text to offsets in the text of its node.

    It ignores spaces, and also code and links, whose text a role may change.
    """

    def __init__(self, read: Text, rendered: Text) -> None:
        self._typed, self._plain = read.plain, rendered.plain
        self._read, self._from = _visible(read)
        self._rendered, self._to = _visible(rendered)
        self.is_same = self._read == self._rendered

    def locate(self, start: int, end: int) -> tuple[int, int] | None:
        """Map `read[start:end]` to the node's text. None if it is missing, or has code or links."""
        first, stop = bisect_left(self._from, start), bisect_left(self._from, end)
        wanted = "".join(self._typed[start:end].split())
        if not wanted or len(wanted) != stop - first:
            return None
        if not self.is_same:  # count the occurrences before it
            earlier, first = self._read.count(wanted, 0, first), -len(wanted)
            for _ in range(earlier + 1):
                if (first := self._rendered.find(wanted, first + len(wanted))) < 0:
                    return None
        return self._to[first], self._to[first + len(wanted) - 1] + 1

    def with_spaces(self, start: int, end: int) -> tuple[int, int] | None:
        """Like `locate`, but include the spaces on both sides."""
        if (found := self.locate(start, end)) is None:
            return None
        before, after = self._plain[: found[0]], self._plain[found[1] :]
        return len(before.rstrip()), len(self._plain) - len(after.lstrip())


def _visible(text: Text) -> tuple[str, list[int]]:
    found = list(_VISIBLE.finditer(text.masked("code", "link")))
    return "".join(match[0] for match in found), [match.start() for match in found]
