"""Figures and tables, put together from the images, captions and notes that an author typed.

A caption is a directive's, or a plain paragraph: `图1　…` beside an image, `表1　…` above a table.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import TypeVar

from docutils import nodes

from cajcd.rst import contract
from cajcd.rst.parts import is_note
from cajcd.rst.text_nodes import to_text
from cajcd.source.width import fold

_BEFORE_YEAR = r"\d{1,2}(?=(?:19|20)\d\d(?!\d))"  # 图22014年, where the space was lost
_NUMBER = rf"(?P<n>{_BEFORE_YEAR}|[A-Z]?\d{{1,3}}(?:[.-]\d{{1,3}}(?![\d.]))?(?!\d))"  # 3, 2-1, A1
LABELS = {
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

_Node = TypeVar("_Node", bound=nodes.Node)


def gather_floats(document: nodes.document) -> list[nodes.Element]:
    """Make the figures, and return them with the tables, in order."""
    for parent in list(_holders(document)):
        _gather(parent)
    floats = contract.find_all(document, *_FLOATS)
    for node in floats:
        _take_hint(node)
    return floats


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
    blocks = [part for child in parent.children for part in _images_apart(child)]
    for node in _with_captions_below(blocks):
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
    children = node.children
    if not (isinstance(node, nodes.paragraph) and nodes.image in map(type, children)):
        return [node]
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


def _with_captions_below(blocks: list[nodes.Node]) -> list[nodes.Node]:
    """Where images and captions begin with a caption and end with an image, each caption moves.

    Any other run has its captions below: a first one with no image above has only lost that.
    """
    pairs = pairwise(blocks)
    if not any(
        isinstance(node, nodes.image) and opening_label(above, "figure") for above, node in pairs
    ):
        return blocks
    moved: list[nodes.Node] = []
    for is_run, group in groupby(blocks, key=_is_image_or_caption):
        run = list(group)
        # A caption just after a figure directive is that figure's.
        is_free = not (moved and isinstance(moved[-1], nodes.figure))
        ends_bare = isinstance(run[-1], nodes.image) and not _has_caption_in_alt(run[-1])
        if not (is_run and is_free and ends_bare and isinstance(run[0], nodes.paragraph)):
            moved += run
            continue
        kinds = [list(alike) for _, alike in groupby(run, key=type)]
        for captions, images in zip(kinds[::2], kinds[1::2], strict=True):
            own = _last_caption(captions, "figure")
            moved += (*captions[: -len(own)], *images, *own)
    return moved


def _is_image_or_caption(node: nodes.Node) -> bool:
    is_caption = isinstance(node, nodes.paragraph) and opening_label(node, "figure")
    return isinstance(node, nodes.image) or bool(is_caption)


def _last_caption(paragraphs: Sequence[_Node], kind: str) -> Sequence[_Node]:
    """The last paragraph, with the one before if that is the same caption in another language."""
    is_pair = len(paragraphs) > 1 and _is_translation(paragraphs[-2], paragraphs[-1], kind)
    return paragraphs[-2:] if is_pair else paragraphs[-1:]


def _is_bare(figure: nodes.figure) -> bool:
    return isinstance(figure.children[-1], nodes.image)  # a caption would come last


def opening_label(node: nodes.Node, kind: str) -> re.Match[str] | None:
    """The label that opens a paragraph, if that is a caption and no sentence."""
    if not isinstance(node, nodes.paragraph | nodes.caption | nodes.title):
        return None
    typed = to_text(node.children).plain.strip()
    match = LABELS[kind].match(fold(typed))
    if match is None or "\u3000" in typed[: match.end()]:
        return match
    rest = match.string[match.end() :]
    ended = typed.endswith(("。", "：", ":") if match["zh"] else (".", ":"))
    is_sentence = (ended and _SENTENCE.match(rest)) or (typed.endswith("。") and "，" in typed[:60])
    return None if is_sentence and not match[0].rstrip().endswith(":") else match


def _is_translation(holder: nodes.Node, paragraph: nodes.Node, kind: str) -> bool:
    first, second = opening_label(holder, kind), opening_label(paragraph, kind)
    return bool(first and second and bool(first["zh"]) != bool(second["zh"]))


def _caption_figure(figure: nodes.figure, paragraph: nodes.paragraph) -> bool:
    last = figure.children[-1]
    if _is_bare(figure) and opening_label(paragraph, "figure"):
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
    if not (above and above[-1] is before[-1] and opening_label(above[-1], "table")):
        return
    if isinstance(table.children[0], nodes.title):
        return
    own = _last_caption(above, "table")
    title = _like(own[0], nodes.title())
    for paragraph in own:
        title.extend([*([nodes.Text("\n")] if title.children else []), *paragraph.children])
        table.update_basic_atts(paragraph)
    del before[-len(own) :]
    table.insert(0, title)


def _caption_from_alt(figure: nodes.figure) -> None:
    """`![图1 …](a.png)`, as pandoc has it."""
    image = figure.children[-1]
    if isinstance(image, nodes.image) and _has_caption_in_alt(image):
        figure += _like(image, nodes.caption("", image["alt"]))


def _has_caption_in_alt(image: nodes.image) -> bool:
    return bool(LABELS["figure"].match(fold(image.get("alt", ""))))


def _take_hint(node: nodes.Element) -> None:
    for part in (node, *(child for child in node.children if isinstance(child, nodes.image))):
        for word in [name for name in part["classes"] if name in _HINTS]:
            part["classes"].remove(word)
            node["classes"].append(_HINTS[word])
