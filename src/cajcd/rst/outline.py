"""An article's sections: their typed numbers, and their nesting under its one title."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from docutils import nodes

from cajcd.rst import contract
from cajcd.rst.text_nodes import split, to_text
from cajcd.source.width import fold

_ARABIC = re.compile(r"(\d{1,2}(?:\. ?\d{1,2})*+)(?!\d)([.、]?\s*+)(?=\S)")  # 1.2
_CHINESE = re.compile(r"[一二三四五六七八九十]{1,3}、|(\()[一二三四五六七八九十]{1,3}\)")  # 一、
_MINOR = re.compile(r"\(?\d{1,2}\)")  # (1)


class _Heading(NamedTuple):
    section: nodes.section
    depth: int


def nest(document: nodes.document, top: nodes.section, inserted: nodes.section | None) -> None:
    """Move all of a document into `top`. `inserted` goes where its line would stand."""
    items = list(_flattened(document, 1))
    headings = [item for item in items if isinstance(item, _Heading)]
    by_number = _number_headings(document, headings)
    # Converters often give every heading one rank, and then only the numbers tell.
    if len({heading.depth for heading in headings}) == 1:
        depths = iter(by_number)
        items = [i._replace(depth=next(depths)) if isinstance(i, _Heading) else i for i in items]
    if inserted is not None:
        nodes_ = [item.section if isinstance(item, _Heading) else item for item in items]
        items.insert(position_of(nodes_, inserted.line or 0, document), _Heading(inserted, 1))
    opened = [_Heading(top, 0)]
    for item in items:
        if not isinstance(item, _Heading):
            opened[-1].section.append(item)
            continue
        if opened[-1].section is inserted:
            opened.pop()  # what follows the references is an appendix, whatever its rank
        while opened[-1].depth >= item.depth:
            opened.pop()
        opened[-1].section.append(item.section)
        opened.append(item)
    for section in (top, *(heading.section for heading in headings)):
        _drop_outer_rules(section)
    contract.set_children(document, [top])


def position_of(blocks: list[nodes.Node], line: int, document: nodes.document) -> int:
    """The index of the first block that begins after a line of the document's own file."""
    for index, block in enumerate(blocks):
        first = next((n for n in block.findall(nodes.Element) if n.line), None)
        if first and first.source in (None, document["source"]) and (first.line or 0) > line:
            return index
    return len(blocks)


def _flattened(parent: nodes.Element, depth: int) -> Iterator[nodes.Node | _Heading]:
    """Blocks and headings in order. Each section is left with its title alone."""
    children = parent.children
    if isinstance(parent, nodes.section):
        parent.children, children = children[:1], children[1:]
    for child in children:
        if isinstance(child, nodes.section):
            yield _Heading(child, depth)
            yield from _flattened(child, depth + 1)
        else:
            yield child


def _number_headings(document: nodes.document, headings: list[_Heading]) -> list[int]:
    """Set each typed number apart, and return the depths that the numbers imply."""
    depths: list[int] = []
    chapter = numbered_depth = 0
    for section, _ in headings:
        title = section.children[0]
        typed = fold(to_text(title.children).masked("math", "code", "link", "role"))
        depth = 1
        if _MINOR.match(typed):
            depth = numbered_depth + 1
        elif match := _CHINESE.match(typed):
            depth = numbered_depth = 2 if match[1] else 1
        elif match := _ARABIC.match(typed):
            parts = match[1].replace(" ", "").split(".")
            # 1引言 is numbered, and 5种方法 after section 2 is not.
            if match[2] or (chapter <= int(parts[0]) <= chapter + 1 and not _is_word(typed, match)):
                chapter, depth = int(parts[0]), len(parts)
                numbered_depth = depth
                _set_number(document, section, ".".join(parts), match.end())
        depths.append(depth)
    return depths


def _is_word(typed: str, number: re.Match[str]) -> bool:
    """3D, 5G."""
    return "." not in number[1] and typed[number.end()].isascii()


def _set_number(document: nodes.document, section: nodes.section, number: str, end: int) -> None:
    title = section.children[0]
    assert isinstance(title, nodes.Element)
    label = nodes.inline("", number, classes=[contract.NUMBER])
    contract.set_children(title, [label, nodes.Text(" "), *split(title.children, [end])[1]])
    section["cajcd_number"] = number
    contract.add_id(document, section, f"section-{number.replace('.', '-')}")


def _drop_outer_rules(section: nodes.section) -> None:
    """A rule that only parted the front matter, or another section, from the text."""
    shown = [
        child
        for child in section.children[1:]
        if not isinstance(child, nodes.Invisible | nodes.section)
        and not contract.has_class(child, contract.FRONT)
    ]
    dropped: set[int] = set()
    for side in (shown, reversed(shown)):
        for child in side:
            if not isinstance(child, nodes.transition):
                break
            dropped.add(id(child))
    if dropped:
        contract.set_children(section, [c for c in section.children if id(c) not in dropped])
