"""Detects titles and headings, which most authors format by hand: bold, large or just numbered."""

import re
from collections import Counter
from typing import TypeGuard

from cajcd.source.text import Text
from cajcd.source.width import fold, has_han, is_han, line_joiner
from cajcd.word.lines import field_of, is_caption, is_entry
from cajcd.word.model import Item, WordParagraph
from cajcd.word.numbering import BULLET

_TITLE_WITHIN = 12  # paragraphs from the top
_BYLINE = 8  # most paragraphs between a title and its abstract
_LONGEST = 80  # the most columns in a heading that has no heading style
_CHINESE = "[一二三四五六七八九十]+"
_DECIMAL = r"(\d{1,2}(?:\.\d{1,2})*+)[.、]?(?![\d)%])\s*+(?=\D)"  # 2.1
_SECTION_NUMBER = rf"\d{{1,2}}(?:\.\d{{1,2}})+ ?[^\W\d]|\d{{1,2}} +[^\W\d]|{_CHINESE}、"
_PINYIN_NAME = r"[A-Z]{2,} [A-Z][a-z]+(?:-?[a-z]+)?\s*(?:[,，\d]|$)"  # LIN Xiao-hong
_UNNUMBERED = (
    "(?i)引言|前言|绪论|结论|结语|结束语|讨论|致谢|附录[A-Z]?|introduction|conclusions?"
    "|acknowledge?ments?|appendix[A-Z]?"
)


def normal_format(paragraphs: list[WordParagraph]) -> WordParagraph:
    """Return a paragraph with the size, font and weight of the body text."""
    looks: Counter[tuple[int, str, bool]] = Counter()
    for paragraph in paragraphs:
        if not (paragraph.outline or is_entry(paragraph) or field_of(paragraph)):
            looks[paragraph.size, paragraph.font, paragraph.bold] += len(paragraph.words) ** 2
    size, font, bold = max(looks, key=looks.__getitem__, default=(0, "", False))
    return WordParagraph(Text(), size=size, font=font, bold=bold)


def _stands_out(paragraph: Item, normal: WordParagraph) -> bool:
    if not isinstance(paragraph, WordParagraph):
        return False
    heavy = re.search("(?i)黑|hei", paragraph.font) and paragraph.font != normal.font
    return bool(heavy or paragraph.bold > normal.bold or paragraph.size >= normal.size + 2)


def _may_be_title(item: Item) -> TypeGuard[WordParagraph]:
    if not isinstance(item, WordParagraph) or field_of(item) or is_entry(item):
        return False
    words = item.words
    if item.label or not 1 < len(words) < 300 or words[0] in "(（" or words[-1] in "。；;":
        return False
    return any(map(str.isalpha, words)) and item.style != "text box"


def mark_titles(items: list[Item], normal: WordParagraph) -> set[Item]:
    """Mark the title and its translation. Return the paragraphs of their bylines."""
    top: list[WordParagraph] = []
    for item in items[:_TITLE_WITHIN]:
        if isinstance(item, WordParagraph) and field_of(item) in ("abstract", "keywords") and top:
            break
        top += [item] if _may_be_title(item) else []
    top = [p for p in top if not re.match(_DECIMAL + "|" + _CHINESE + "、", p.words)] or top
    if not top:
        return set()
    title = max(top, key=lambda p: (p.style in ("title", "标题"), p.size))
    first = top[0]
    if has_han(first.words) > has_han(title.words) and _stands_out(first, normal):
        title = first  # the English title is often set as large, or larger
    elif title.size < normal.size + 2 and title.style not in ("title", "标题"):
        title = next((p for p in top if p.outline or _stands_out(p, normal)), first)
    index = items.index(title)
    byline = set(items[:index]) | _mark_title(items, index, normal)
    if (other := _translation(items, title, normal)) is not None:
        byline |= _mark_title(items, other, normal)
    return byline


def _translation(items: list[Item], title: WordParagraph, normal: WordParagraph) -> int | None:
    """Find the translated title: under the main title, or above the other language's abstract."""
    chinese = has_han(title.words)

    def is_title(item: Item) -> bool:
        if not _may_be_title(item) or has_han(item.words) == chinese:
            return False
        raised = any(mark.kind == "sup" for mark in item.text.marks)
        names = raised or re.match(_PINYIN_NAME, item.words)
        plain = not names and not re.search(r"\d{6}|@", item.words)
        return plain or item.size >= normal.size + 4

    start = items.index(title) + 1
    for index, item in enumerate(items[start : start + _BYLINE], start):
        if not isinstance(item, WordParagraph) or field_of(item):
            break
        if is_title(item) and (index == start or _stands_out(item, normal)):
            return index
    for index, item in enumerate(items):
        if isinstance(item, WordParagraph) and field_of(item) == "abstract":
            if has_han(item.words[:6]) == chinese:
                continue
            above = index
            while above > max(index - _BYLINE, start) and _is_byline(items[above - 1], chinese):
                above -= 1
            run = [n for n in range(above, index) if is_title(items[n])]
            marked = [n for n in run if _stands_out(items[n], normal)]
            return next(iter(marked or run), None)
    return None


def _is_byline(item: Item, chinese: bool) -> bool:
    if not isinstance(item, WordParagraph) or item.label or item.words[:1] in "[［":
        return False
    return has_han(item.words) != chinese and not is_entry(item) and not field_of(item)


def _mark_title(items: list[Item], index: int, normal: WordParagraph) -> set[Item]:
    title = items[index]
    assert isinstance(title, WordParagraph)
    title.heading = 1
    for following in items[index + 1 : index + 3]:  # a long title is often two paragraphs
        if not (isinstance(following, WordParagraph) and _continues(title, following, normal)):
            break
        title.text += line_joiner(title.words[-1], following.words[0]) + following.text
        title.inserts += following.inserts
        title.remarks += following.remarks
        del items[index + 1]
    for end, item in enumerate(items[index + 1 : index + 2 + _BYLINE], index + 1):
        if isinstance(item, WordParagraph) and field_of(item) in ("abstract", "keywords"):
            return set(items[index + 1 : end])
    # With no abstract to end it, the byline is the line of names.
    names = items[index + 1 : index + 2]
    return {p for p in names if isinstance(p, WordParagraph) and not p.outline and not _rank(p)}


def _continues(title: WordParagraph, following: WordParagraph, normal: WordParagraph) -> bool:
    words = following.words
    if not _may_be_title(following) or words[0] in "—-－" or has_han(words) != has_han(title.words):
        return False
    if any(mark.kind == "sup" for mark in following.text.marks) or re.search("[,，、]", words):
        return False
    if has_han(words) and (len(words) < 4 or re.search(r"\s", words)):  # names
        return False
    looks = [(p.size, p.bold, p.font, p.style) for p in (title, following)]
    return looks[0] == looks[1] and title.size >= normal.size + 4 and not _rank(following)


def _rank(paragraph: WordParagraph) -> tuple[int, int] | None:
    """Rank a heading's number by its kind, from the outermost: 一、, (一), 1, 1.1, (1)."""
    typed = fold(f"{paragraph.label} {paragraph.words}").strip()
    if re.match(rf"{_CHINESE}[、. ]|第{_CHINESE}[章部]", typed):
        return 0, 0
    if re.match(rf"\({_CHINESE}\)", typed):
        return 1, 0
    if match := re.match(_DECIMAL, typed):
        return 2, match[1].count(".")
    return (3, 0) if re.match(r"\(?\d{1,2}\)", typed) else None


def mark_headings(items: list[Item], normal: WordParagraph, byline: set[Item]) -> None:
    found: list[WordParagraph] = []
    in_references = False
    for item in items:
        if not isinstance(item, WordParagraph) or item in byline:
            continue
        if item.heading:
            in_references = False
        elif field_of(item) == "references" and len(item.words) < 24 and not is_entry(item):
            item.heading, in_references = 2, True
        elif _is_heading(item, normal, in_references):
            found.append(item)
            in_references = False
    ranks = sorted({rank for paragraph in found if (rank := _rank(paragraph))})
    top_style = min((p.outline for p in found if p.outline), default=1)
    by_look: dict[tuple[int, bool, str], int] = {}
    for paragraph in found:
        rank = _rank(paragraph)
        if rank or paragraph.outline:
            depth = ranks.index(rank) if rank else paragraph.outline - top_style
            paragraph.heading = min(2 + depth, 6)
            by_look.setdefault((paragraph.size, paragraph.bold, paragraph.font), paragraph.heading)
    sizes = sorted({paragraph.size for paragraph in found}, reverse=True)
    for paragraph in found:
        alike = by_look.get((paragraph.size, paragraph.bold, paragraph.font))
        top = _is_standard_heading(paragraph)
        level = 2 if top else alike or min(2 + sizes.index(paragraph.size), 6)
        paragraph.heading = paragraph.heading or level
    _close_level_gaps([item for item in items if isinstance(item, WordParagraph) and item.heading])


def _close_level_gaps(headings: list[WordParagraph]) -> None:
    above: list[int] = []
    for paragraph in headings:
        if paragraph.heading > 1:
            above = [*(level for level in above if level < paragraph.heading), paragraph.heading]
            paragraph.heading = 1 + len(above)
        else:
            above = []


def _is_standard_heading(paragraph: WordParagraph) -> bool:
    return re.fullmatch(_UNNUMBERED, "".join(paragraph.words.split())) is not None


def _is_heading(paragraph: WordParagraph, normal: WordParagraph, in_references: bool) -> bool:
    words = paragraph.words
    prose = paragraph.text.masked("math")
    if not any(map(str.isalpha, prose)) or field_of(paragraph) or is_caption(paragraph):
        return False
    if paragraph.label == BULLET or paragraph.style == "text box" or is_entry(paragraph):
        return False
    if any(insert.kind in ("image", "formula") for insert in paragraph.inserts):
        return False
    width = len(words) + sum(map(is_han, words))
    if paragraph.outline:
        return width < 2 * _LONGEST and not (width > _LONGEST and words[-1] in "。.")
    if width > _LONGEST or words[-1] in "。；;，,：:" or "。" in words or words[0] in "[［":
        return False
    if _stands_out(paragraph, normal) or _is_standard_heading(paragraph):
        return not (in_references and _rank(paragraph))
    # Without formatting, only a section number marks a heading: `2.1 方法`, `2 方法`, `二、方法`.
    typed = fold(f"{paragraph.label} {words}").strip()
    numbered = re.match(_SECTION_NUMBER, typed)
    simple = width <= _LONGEST // 2 and not re.search("[,;:=]|\\.$", typed)
    return bool(numbered and simple and not in_references)
