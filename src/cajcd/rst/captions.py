"""The captions of figures and tables: their numbers, and their one or two languages."""

import re
from typing import NamedTuple

from docutils import nodes

from cajcd.rst import contract
from cajcd.rst.floats import LABELS, gather_floats, opening_label
from cajcd.rst.parts import caption_of
from cajcd.rst.text_nodes import leaves, marks_only, split, to_text
from cajcd.source.language import Language, Say
from cajcd.source.width import fold, has_han

_WORDS = {"figure": Say("图{n}", "Fig. {n}"), "table": Say("表{n}", "Table {n}")}


class _Caption(NamedTuple):
    """A caption in one language. `number` is empty if none was typed."""

    language: Language
    number: str
    content: list[nodes.Node]


def shape_floats(
    document: nodes.document, language: Language
) -> dict[tuple[str, str], nodes.Element]:
    """Give figures and tables their captions and numbers. Returns them by kind and number."""
    numbered: dict[tuple[str, str], nodes.Element] = {}
    last = dict.fromkeys(_WORDS, 0)
    for node in gather_floats(document):
        kind = "figure" if isinstance(node, nodes.figure) else "table"
        _give_body(node)
        holder = caption_of(node)
        if holder is None:
            continue
        captions = _captions(holder.children, kind, language)
        captions += _from_legend(node, captions, language)
        number = next((c.number for c in captions if c.number), str(last[kind] + 1))
        last[kind] = int(number) if number.isdecimal() else last[kind]
        printed = [
            piece for c in captions for piece in (nodes.Text(" "), _printed(c, kind, number))
        ]
        contract.set_children(holder, printed[1:])
        node["cajcd_number"] = number
        contract.add_id(document, node, nodes.make_id(f"{kind}-{number}"))
        numbered.setdefault((kind, number), node)
    return numbered


def _give_body(node: nodes.Element) -> None:
    """Markdown allows a table that is all head, and LaTeX's writer does not."""
    group = node.children[-1]
    if isinstance(group, nodes.tgroup) and isinstance(head := group.children[-1], nodes.thead):
        group[-1] = nodes.tbody("", *head.children)


def _captions(children: list[nodes.Node], kind: str, language: Language) -> list[_Caption]:
    """A caption's content in its one or two languages, without their labels."""
    typed = fold(to_text(children).masked("math", "code", "link", "role"))
    first = LABELS[kind].match(typed)
    if first is None:
        own: Language = "zh" if has_han(typed) else "en" if typed.isascii() else language
        return [_Caption(own, "", children)]
    labels = [first]
    for match in LABELS[kind].finditer(re.sub(r"\s(?=\s)", "\0", typed), first.end()):
        if bool(match["zh"]) != bool(first["zh"]) and match["n"] == first["n"]:
            labels.append(match)
            break
    edges = [first.end(), len(typed.rstrip())]
    if len(labels) == 2:
        start = labels[1].start()
        end = len(typed) - len(typed[labels[1].end() :].lstrip())
        edges[1:1] = (max(len(typed[:start].rstrip()), first.end()), end)
    edges[-1] = max(edges[-2:])
    parts = split(children, edges)
    parts[1] += marks_only([node for part in parts[::2] for node in part])
    return [
        _Caption("zh" if label["zh"] else "en", label["n"], _unbolded(content))
        for label, content in zip(labels, parts[1::2], strict=True)
    ]


def _unbolded(content: list[nodes.Node]) -> list[nodes.Node]:
    """Bold over a whole caption is the author's styling, which the journal's replaces."""
    whole = content[0] if len(content) == 1 else None
    return list(whole.children) if isinstance(whole, nodes.strong) else content


def _from_legend(node: nodes.Element, found: list[_Caption], language: Language) -> list[_Caption]:
    """The second language, where a figure directive has it as a second paragraph."""
    legend = node.children[-1]
    if len(found) > 1 or not (isinstance(legend, nodes.legend) and legend.children):
        return []
    label = opening_label(legend.children[0], "figure")
    if label is None or bool(label["zh"]) == (found[0].language == "zh"):
        return []
    paragraph = legend.pop(0)
    if not legend.children:
        node.pop()
    return _captions([*paragraph.children], "figure", language)


def _printed(caption: _Caption, kind: str, number: str) -> nodes.inline:
    label = _WORDS[kind].format(n=caption.number or number).to(caption.language)
    node = nodes.inline(classes=[contract.CAPTION, f"language-{caption.language}"])
    node += nodes.inline("", label, classes=[contract.NUMBER])
    if any(True for _ in leaves(caption.content)):
        node += [nodes.Text(" "), *caption.content]
    return node


def label_of(node: nodes.Element) -> str:
    """What a cross-reference calls a numbered figure or table: `图1`."""
    number = next(n for n in node.findall(nodes.inline) if contract.has_class(n, contract.NUMBER))
    return number.astext()
