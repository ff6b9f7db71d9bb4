"""Converts a doctree table to the XHTML table model of JATS."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from docutils import nodes

from cajcd.deposit.elements import Content, Element, element, optional
from cajcd.deposit.jats.inline import mixed
from cajcd.doctree.parts import alignment, head_and_body


def table(node: nodes.Element, content_of: Callable[[nodes.Element], Content]) -> Element | None:
    above, below = head_and_body(node)
    head, body = _rows(above, "th", content_of), _rows(below, "td", content_of)
    if not body:  # the DTD doesn't allow a table with only a `thead`
        return optional("table", head)
    return element("table", optional("thead", head), element("tbody", body))


def _rows(
    part: Sequence[nodes.Node], tag: str, content_of: Callable[[nodes.Element], Content]
) -> list[Element]:
    """Convert rows. The DTD forbids empty ones, so drop those and shorten the spans over them."""
    kept = [0, *accumulate(bool(row.children) for row in part)]

    def cell(entry: nodes.Node, row: int) -> Element:
        assert isinstance(entry, nodes.Element)
        rows = kept[min(row + entry.get("morerows", 0) + 1, len(part))] - kept[row]
        columns = entry.get("morecols", 0) + 1
        at = {
            "rowspan": rows if rows > 1 else None,
            "colspan": columns if columns > 1 else None,
            "align": alignment(entry),
        }
        return mixed(tag, content_of(entry), at=at)

    return [
        element("tr", [cell(entry, n) for entry in row.children])
        for n, row in enumerate(part)
        if row.children
    ]
