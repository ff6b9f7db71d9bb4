"""Figures and tables with their numbers and captions, however these were typed.

A caption is a directive's, or a plain paragraph: `图1　…` under an image, `表1　…` above a table.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from docutils import nodes

from cajcd.rst import contract
from cajcd.rst.parts import caption_of, is_note
from cajcd.rst.text_nodes import leaves, marks_only, split, to_text
from cajcd.source.language import Language, Say
from cajcd.source.width import fold, has_han

_WORDS = {"figure": Say("图{n}", "Fig. {n}"), "table": Say("表{n}", "Table {n}")}
_BEFORE_YEAR = r"\d{1,2}(?=(?:19|20)\d\d(?!\d))"  # 图22014年, where the space was lost
_NUMBER = rf"(?P<n>{_BEFORE_YEAR}|[A-Z]?\d{{1,3}}(?:[.-]\d{{1,3}}(?![\d.]))?(?!\d))"  # 3, 2-1, A1
_LABELS = {
    kind: re.compile(
        rf"\s*+(?:(?P<zh>{zh})|(?<![A-Za-z])(?i:{en})) *+{_NUMBER}(?:[.:、](?!\d))?\s*+"
    )
    for kind, zh, en in (("figure", "图", r"fig(?:ure|\.)?"), ("table", "表", r"tab(?:le|\.)?"))
}
# 图1所示为…。 is a sentence that happens to follow an image.
_SENTENCE = re.compile(
    r"(?:\(?[a-z]\)?\s*)?(?:[是为中可和与及,、~]|所示|给出|显示|表明|表示|展示|列出|说明|反映|描述|比较了"
    r"|(?:shows|is|gives|presents|lists|illustrates|depicts|compares|summari[sz]es|and)\b)"
)
_NOTE = re.compile(r"\s*(?:注\s*\d?|说明|资料来源|数据来源|Notes?|Sources?)\s*[:：]")
_HINT = re.compile(r"\s*cajcd\s*[:：]\s*(wide|column)\s*")
_HINTS = {"wide": contract.WIDE, "column": contract.COLUMN}
_FLOATS: tuple[type[nodes.Element], ...] = (nodes.figure, nodes.table)


class _Caption(NamedTuple):
    """A caption in one language. `number` is empty if none was typed."""

    language: Language
    number: str
    content: list[nodes.Node]


def shape_floats(
    document: nodes.document, language: Language
) -> dict[tuple[str, str], nodes.Element]:
    """Give figures and tables their captions and numbers. Returns them by kind and number."""
    for parent in list(_holders(document)):
        _gather(parent)
    numbered: dict[tuple[str, str], nodes.Element] = {}
    last = dict.fromkeys(_WORDS, 0)
    for node in contract.find_all(document, *_FLOATS):
        kind = "figure" if isinstance(node, nodes.figure) else "table"
        _take_hint(node)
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


def _holders(root: nodes.Element) -> Iterator[nodes.Element]:
    """The elements in which a figure may stand."""
    yield root
    for child in root.children:
        if isinstance(child, nodes.Element) and not isinstance(
            child, (nodes.TextElement, *_FLOATS)
        ):
            yield from _holders(child)


def _gather(parent: nodes.Element) -> None:
    """Put each run of images in a figure, and each typed caption in its figure or table."""
    done: list[nodes.Node] = []
    hint = ""
    for node in [part for child in parent.children for part in _images_apart(child)]:
        last = done[-1] if done else None
        if isinstance(node, nodes.comment) and (match := _HINT.fullmatch(node.astext())):
            hint = match[1]
            continue
        if isinstance(node, nodes.image):
            if isinstance(last, nodes.figure) and last.get("cajcd_typed") and _is_bare(last):
                last += node
                continue
            node = _like(node, nodes.figure("", node, cajcd_typed=True))
        elif isinstance(node, nodes.table):
            _caption_table(node, done)
        elif isinstance(node, nodes.paragraph) and _ends_a_float(last):
            if isinstance(last, nodes.figure) and _caption_figure(last, node):
                continue
            if _NOTE.match(node.astext()):
                node["classes"].append(contract.NOTE)
        if hint and isinstance(node, nodes.figure | nodes.table | nodes.math_block):
            node["classes"].append(hint)
            hint = ""
        done.append(node)
    for node in done:
        if isinstance(node, nodes.figure):
            _caption_from_alt(node)
        elif isinstance(node, nodes.math_block):
            _take_hint(node)
    contract.set_children(parent, done)


def _ends_a_float(node: nodes.Node | None) -> bool:
    return is_note(node) or isinstance(node, _FLOATS)


def _like(model: nodes.Node, node: nodes.Element) -> nodes.Element:
    node.source, node.line = model.source, contract.line_of(model)
    return node


def _is_blank(node: nodes.Node) -> bool:
    is_space = isinstance(node, nodes.Text) or contract.has_class(node, contract.BREAK)
    return is_space and not node.astext().strip()


def _images_apart(node: nodes.Node) -> list[nodes.Node]:
    """A paragraph's first and last lines as blocks of their own, if they hold only images."""
    if not isinstance(node, nodes.paragraph):
        return [node]
    children = node.children
    text = [n for n, c in enumerate(children) if not (isinstance(c, nodes.image) or _is_blank(c))]
    first, last = (text[0], text[-1] + 1) if text else (len(children), len(children))
    if text and not any("\n" in c.astext() for c in children[:first][-1:] if _is_blank(c)):
        first = 0
    if text and not any("\n" in c.astext() for c in children[last:][:1] if _is_blank(c)):
        last = len(children)
    above: list[nodes.Node] = [c for c in children[:first] if isinstance(c, nodes.image)]
    below: list[nodes.Node] = [c for c in children[last:] if isinstance(c, nodes.image)]
    if not (above or below):
        return [node]
    if not text:
        if isinstance(above[0], nodes.Element):
            above[0].update_basic_atts(node)
        return above
    contract.set_children(node, children[first:last])
    return [*above, node, *below]


def _is_bare(figure: nodes.figure) -> bool:
    return isinstance(figure.children[-1], nodes.image)  # a caption would come last


def _label(node: nodes.Node, kind: str) -> re.Match[str] | None:
    """The label that opens a paragraph, if that is a caption and no sentence."""
    if not isinstance(node, nodes.paragraph | nodes.caption | nodes.title):
        return None
    typed = to_text(node.children).plain.strip()
    match = _LABELS[kind].match(fold(typed))
    if match is None or "\u3000" in typed[: match.end()]:
        return match
    rest = match.string[match.end() :]
    ended = typed.endswith(("。", "：", ":") if match["zh"] else (".", ":"))
    is_sentence = (ended and _SENTENCE.match(rest)) or (typed.endswith("。") and "，" in typed[:60])
    return None if is_sentence and not match[0].rstrip().endswith(":") else match


def _is_translation(holder: nodes.Node, paragraph: nodes.Node, kind: str) -> bool:
    first, second = _label(holder, kind), _label(paragraph, kind)
    return bool(first and second and bool(first["zh"]) != bool(second["zh"]))


def _caption_figure(figure: nodes.figure, paragraph: nodes.paragraph) -> bool:
    last = figure.children[-1]
    if _is_bare(figure) and _label(paragraph, "figure"):
        figure += _like(paragraph, nodes.caption("", "", *paragraph.children))
    elif isinstance(last, nodes.caption) and _is_translation(last, paragraph, "figure"):
        last.extend([nodes.Text("\n"), *paragraph.children])
    else:
        return False
    figure.update_basic_atts(paragraph)
    return True


def _caption_table(table: nodes.table, before: list[nodes.Node]) -> None:
    """Move into a table the one or two captions that end what stands before it."""
    above = [node for node in before[-2:] if isinstance(node, nodes.paragraph)]
    if not (above and above[-1] is before[-1] and _label(above[-1], "table")):
        return
    if isinstance(table.children[0], nodes.title):
        return
    count = 2 if len(above) == 2 and _is_translation(above[0], above[1], "table") else 1
    title = _like(before[-count], nodes.title())
    for paragraph in above[-count:]:
        title.extend([*([nodes.Text("\n")] if title.children else []), *paragraph.children])
        table.update_basic_atts(paragraph)
    del before[-count:]
    table.insert(0, title)


def _caption_from_alt(figure: nodes.figure) -> None:
    """`![图1 …](a.png)`, as pandoc has it."""
    image = figure.children[-1]
    if isinstance(image, nodes.image) and _LABELS["figure"].match(fold(image.get("alt", ""))):
        figure += _like(image, nodes.caption("", image["alt"]))


def _give_body(node: nodes.Element) -> None:
    """Markdown allows a table that is all head, and LaTeX's writer does not."""
    group = node.children[-1]
    if isinstance(group, nodes.tgroup) and isinstance(head := group.children[-1], nodes.thead):
        group[-1] = nodes.tbody("", *head.children)


def _take_hint(node: nodes.Element) -> None:
    for part in (node, *(child for child in node.children if isinstance(child, nodes.image))):
        for word in [name for name in part["classes"] if name in _HINTS]:
            part["classes"].remove(word)
            node["classes"].append(_HINTS[word])


def _captions(children: list[nodes.Node], kind: str, language: Language) -> list[_Caption]:
    """A caption's content in its one or two languages, without their labels."""
    typed = fold(to_text(children).masked("math", "code", "link", "role"))
    first = _LABELS[kind].match(typed)
    if first is None:
        own: Language = "zh" if has_han(typed) else "en" if typed.isascii() else language
        return [_Caption(own, "", children)]
    labels = [first]
    for match in _LABELS[kind].finditer(re.sub(r"\s(?=\s)", "\0", typed), first.end()):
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
    label = _label(legend.children[0], "figure")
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
