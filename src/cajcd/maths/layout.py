"""Combining parsed nodes by TeX's rules: rows, scripts, accents and tables."""

import unicodedata

from cajcd.maths import symbols
from cajcd.maths.tree import Node, element, failure, operator, space

_ALIGNMENTS = {"l": "left", "c": "center", "r": "right"}
_UPRIGHT = (("mathvariant", "normal"),)
_EXPECTS_OPERAND = ("binary", "relation", "opening", "punctuation", "large", "function")
_CIRCLED = {str(n): chr(0x245F + n) for n in range(1, 21)} | {"0": "⓪"}
_CIRCLED |= {chr(65 + n + 6 * (n > 25)): chr(0x24B6 + n) for n in range(52)}


def append(items: list[Node], node: Node) -> None:
    """Append a node to a row, merging digits into a number and upright letters into a word."""
    last = items[-1] if items else None
    if node.tag == "mn" and last and last.text == "." and items[-2:-1] and items[-2].tag == "mn":
        items[-2:] = [Node("mn", f"{items[-2].text}.{node.text}")]
    elif last and last.tag == node.tag and _joins(last, node):
        items[-1] = Node(last.tag, last.text + node.text, (), last.attributes, last.kind)
    else:
        items.append(node)


def _joins(last: Node, node: Node) -> bool:
    if last.attributes != node.attributes or last.kind != node.kind:
        return False
    word = node.attributes == _UPRIGHT and node.kind == "normal" and last.text[-1:].isalpha()
    return node.tag in ("mn", "mtext") or (word and node.text.isalpha())


def row(items: list[Node]) -> Node:
    """Combine nodes into one element. An operator with no left operand is unary: (−1)."""
    result: list[Node] = []
    before = "opening"
    for node in items:
        if node.kind == "binary" and node.tag == "mo" and before in _EXPECTS_OPERAND:
            node = operator(node.text, lspace="0em", rspace="0em")
        if node.tag != "mspace":
            before = node.kind
        result.append(node)
    return result[0] if len(result) == 1 else Node("mrow", "", tuple(result))


def group(inner: Node) -> Node:
    """Make a braced group an ordinary atom, as TeX does."""
    if inner.tag == "mo" and inner.kind not in ("large", "function"):
        return operator(inner.text, "normal", **dict(inner.attributes, lspace="0em", rspace="0em"))
    return inner if inner.tag != "mspace" else element("mrow", inner)


def fenced(left: str, inner: list[Node], right: str) -> Node:
    """Enclose nodes in stretchy brackets, either of which may be empty."""
    opening = operator(left, "opening", fence="true", form="prefix", stretchy="true")
    closing = operator(right, "closing", fence="true", form="postfix", stretchy="true")
    return element("mrow", *[opening][: len(left)], *inner, *[closing][: len(right)])


def scripted(base: Node, below: Node | None, above: Node | None, limits: bool | None) -> Node:
    """Attach scripts to a base. `limits` is set by `\\limits` or `\\nolimits`."""
    scripts = [script for script in (below, above) if script]
    if not scripts:
        return base
    if limits is None:
        brace = base.tag in ("mover", "munder") and base.children[1].text in ("⏞", "⏟")
        movable = base.kind == "large" and base.tag == "mo" and base.text not in symbols.INTEGRALS
        limits = brace or movable or base.get("movablelimits") == "true"
    elif base.tag == "mo":
        base = base.with_attrs(movablelimits="false")
    tags = ("munder", "mover", "munderover") if limits else ("msub", "msup", "msubsup")
    tag = tags[2 if len(scripts) == 2 else 1 if above else 0]
    return Node(tag, "", (base, *scripts), kind=base.kind)


def function(name: str, limits: bool) -> Node:
    if not limits:
        return Node("mi", name, attributes=_UPRIGHT, kind="function")
    return operator(name, "function", movablelimits="true", lspace="0em", rspace="0em")


def accented(command: str, base: Node) -> Node:
    if command in symbols.UNDER_ACCENTS:
        mark = operator(symbols.UNDER_ACCENTS[command], stretchy="true")
        return element("munder", base, mark, accentunder="true")
    wide = command in symbols.WIDE_ACCENTS
    text = symbols.WIDE_ACCENTS[command] if wide else symbols.ACCENTS[command]
    return element("mover", base, operator(text, stretchy=str(wide).lower()), accent="true")


def negated(node: Node) -> Node:
    """Negate a symbol: `\\not=` is ≠. One with no negated form in Unicode is struck through."""
    text = unicodedata.normalize("NFC", node.text + "\u0338")
    if len(text) == 1 and node.text:
        return node._replace(text=text)
    return element("menclose", node, notation="updiagonalstrike")._replace(kind=node.kind)


def circled(node: Node) -> Node:
    if text := _CIRCLED.get(plain(node).strip()):
        return Node("mtext", text)
    return element("menclose", node, notation="circle")


def plain(node: Node) -> str:
    """Return the characters of an element, without their layout."""
    return " " if node.tag == "mspace" else node.text + "".join(map(plain, node.children))


def paired(column: int, items: list[Node]) -> list[Node]:
    """Pad a cell of `aligned`: keep the space before "=", and add a gap between column pairs."""
    if column % 2:
        return [element("mrow"), *items]
    return [space(2), *items] if column and items else items


def table(rows: list[list[Node]], columns: str, ruled: set[int], displayed: bool) -> Node:
    """Build a table. `columns` ("r|l", as in `array`) repeats. `ruled` rows have a line above."""
    letters = columns.replace("|", "")
    if not letters or not set(letters) <= set(_ALIGNMENTS):
        raise failure(
            "不支持列格式“{columns}”，请只用 l、c、r 和 |",
            "the columns “{columns}” are not supported; use only l, c, r and |",
            columns=columns,
        )
    width = max(map(len, rows))
    aligned = [_ALIGNMENTS[letters[n % len(letters)]] for n in range(width)]
    lines = (
        element("mtr", *(element("mtd", c, columnalign=aligned[n]) for n, c in enumerate(cells)))
        for cells in rows
    )
    node = element("mtable", *lines, displaystyle=str(displayed).lower())
    if "|" in columns.strip("|"):
        gaps = "".join(" " if c != "|" else c for c in columns.strip("|")).split(" ")[1:-1]
        node = node.with_attrs(columnlines=" ".join("solid" if gap else "none" for gap in gaps))
    if ruled & set(range(1, len(rows))):
        between = ("solid" if n in ruled else "none" for n in range(1, len(rows)))
        node = node.with_attrs(rowlines=" ".join(between))
    edges = {
        "top": 0 in ruled,
        "bottom": len(rows) in ruled,
        "left": columns[0] == "|",
        "right": columns[-1] == "|",
    }
    if any(edges.values()):
        return element("menclose", node, notation=" ".join(e for e in edges if edges[e]))
    return node
