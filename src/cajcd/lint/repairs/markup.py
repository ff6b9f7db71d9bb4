"""Replaces rich text in a manuscript's source, in its own markup language."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cajcd.lint.repairs.changes import LOSES_MARKUP, Change, Proposal, Skipped
from cajcd.lint.repairs.draft import Region, RepairDraft
from cajcd.manuscript.normalise import squeezed
from cajcd.markdown.writers.to_markdown import to_markdown
from cajcd.rst.markup import loosened, may_follow, may_precede
from cajcd.rst.writer import to_rst
from cajcd.source.findings import Edit
from cajcd.source.text import Mark, Span, Text

_ROLE_OPENER = r"\{[\w:-]+\}`+|:[\w:-]+:`"
# The opening and closing delimiters of each kind of mark, in Markdown or rST.
_DELIMITERS = {
    "strong": (r"\*\*|__|<(?:b|strong)>", r"\*\*|__|</(?:b|strong)>"),
    "em": (r"[*_`]|<(?:i|em)>", r"[*_]|</(?:i|em)>"),
    "sup": (r"\^|<sup>", r"\^|</sup>"),
    "sub": (r"~|<sub>", r"~|</sub>"),
    "math": (r"\$\$?\s*|\\\(\s*", r"\s*\$\$?|\s*\\\)"),
    "code": (r"`+ ?|<code>", r" ?`+|</code>"),
    "link": (r"[\[<`]|<a [^<>]*>", r"\]\([^()]*\)|\]\[[^\]]*\]|>`__?|>|</a>|\s*<[^<>]*>`__?"),
    "role": (_ROLE_OPENER, "`+"),
}
_LONGEST_OPENER = 200
# Markup that produces no text. It is copied to the new source unchanged.
_TEXTLESS = re.compile(
    r"(?s)\[\^[^\]]+\]|\[(?:\d+|#[\w.-]*|\*)\]_"  # a footnote's mark
    r"|!\[[^\]]*\](?:\([^()]*\)|\[[^\]]*\])|<!--.*?-->"  # an image, a comment
    r"|</?(?!(?i:b|strong|i|em|su[bp]|code|a|br)\b)[A-Za-z]+(?:\s[^<>]*)?/?>"  # <u>
)
_MAYBE_TEXTLESS = re.compile(r"\[\^|!\[|<!--|\]_")
_SLOT = "\ue000"  # a placeholder for such markup while the text is serialised
_AUTOLINK = re.compile(r"https?://[^\s<>%]+")
_SPECIAL = re.compile(r"[\\`*_^~$<&|]")


def replace_text(draft: RepairDraft, region: Region, new: Text) -> Iterator[Proposal]:
    """Yield the change that replaces a range's text with `new`, or nothing if they are equal.

    Markup that encloses the whole range is preserved. Other markup is replaced by that of `new`.
    """
    block, start, end = region
    marks = draft.marks(region)
    around = [m for m in marks if m.start <= start and end <= m.end and m.kind != "math"]
    old = draft.text(region)
    if kinds := [mark.kind for mark in around]:
        old, new = old.unmarked(*kinds), new.unmarked(*kinds)
    if old == new:
        return
    inner = [mark for mark in marks if mark not in around]
    span = draft.blocks[block].text.locate(start, end)
    if not _keeps_its_targets(inner, new):
        yield from [Skipped(span, LOSES_MARKUP)] if old.plain != new.plain else []
        return
    if start == end:
        outer = _after_markup(draft, region)
    elif all(start <= mark.start and mark.end <= end for mark in inner):
        outer = _with_delimiters(draft.source.text, span, region, inner)
    else:
        outer = None
    is_literal = draft.blocks[block].kind == "yaml" or {"role", "code"}.intersection(kinds)
    written = new.plain if is_literal else _serialise(draft, old, new)
    if outer is None or written is None:
        yield Skipped(span, LOSES_MARKUP)
        return
    if draft.is_rst and not is_literal:
        written = _with_escaped_spaces(draft.source.text, outer, new, written)
    if written != draft.source.text[outer.start : outer.end]:
        yield Change(span, (Edit(outer, written),))


def _keeps_its_targets(old: list[Mark], new: Text) -> bool:
    """Return whether `new` keeps all links, roles and code. A link by name can't be rewritten."""
    kept = {mark[2:] for mark in new.marks} - {("link", "")}
    return all(mark[2:] in kept for mark in old if mark.kind in ("link", "role", "code"))


def _with_delimiters(source: str, span: Span, region: Region, marks: list[Mark]) -> Span | None:
    """Extend a span over the delimiters of the marks that start or end with it."""
    start, end = span
    for mark in reversed(marks):
        opener, closer = _DELIMITERS[mark.kind]
        if mark.start == region.start:
            pattern = re.compile(rf"(?i)(?:{_ROLE_OPENER}|{opener})\Z")
            if not (match := pattern.search(source, max(start - _LONGEST_OPENER, 0), start)):
                return None
            start = match.start()
        if mark.end == region.end:
            if not (match := re.compile(f"(?i){closer}|`+").match(source, end)):
                return None
            end = match.end()
    return Span(start, end)


def _after_markup(draft: RepairDraft, region: Region) -> Span | None:
    """Return the insertion point: after the previous character and its closing delimiters."""
    last = region._replace(start=region.start - 1)
    ending = [mark._replace(start=-1) for mark in draft.marks(last) if mark.end == last.end]
    span = draft.blocks[last.block].text.locate(last.start, last.end)
    outer = _with_delimiters(draft.source.text, span, last, ending)
    return outer and Span(outer.end, outer.end)


def _serialise(draft: RepairDraft, old: Text, new: Text) -> str | None:
    """Serialise `new`, and put the textless markup of `old` back after the same letters."""
    textless = []
    for before, after in pairwise(old.pieces):
        between = draft.source.text[before.end : after.start]
        if _MAYBE_TEXTLESS.search(_TEXTLESS.sub("", between)):
            return None
        if found := "".join(_TEXTLESS.findall(between)):
            textless.append((after.at, found))
    slotted = _with_slots(old, new, [at for at, _ in textless]) if textless else new
    if slotted is None:
        return None
    if not slotted.marks and not _SPECIAL.search(slotted.plain):
        written = slotted.plain
    else:
        written = to_rst(slotted) if draft.is_rst else _with_autolinks(slotted)
    if not textless:
        return written
    first, *rest = written.split(_SLOT)
    written = first + "".join(found + part for (_, found), part in zip(textless, rest, strict=True))
    return loosened(written) if draft.is_rst else written


def _with_autolinks(text: Text) -> str:
    """Return Markdown in which a link whose text is its own URL is written `<url>`."""
    written = to_markdown(text)
    for start, end, kind, address in text.marks:
        if kind == "link" and text.plain[start:end] == address and _AUTOLINK.fullmatch(address):
            written = written.replace(to_markdown(text[start:end]), f"<{address}>")
    return written


def _with_slots(old: Text, new: Text, offsets: list[int]) -> Text | None:
    if _SLOT in new.plain or not squeezed(new.plain).startswith(squeezed(old.plain[: offsets[-1]])):
        return None
    ends = [0, *(at for at, sign in enumerate(new.plain, 1) for _ in squeezed(sign))]
    letters, done, cuts = 0, 0, [0]
    for offset in offsets:
        letters, done = letters + len(squeezed(old.plain[done:offset])), offset
        cut = ends[min(letters, len(ends) - 1)]
        # Never inside a name's superscript, a formula, code or a role.
        cuts.append(max([cut, *(m.end for m in new.marks if _is_inside_unsplittable(m, cut))]))
    return Text.join(_SLOT, (new[a:b] for a, b in pairwise([*cuts, len(new)])))


def _is_inside_unsplittable(mark: Mark, at: int) -> bool:
    return mark.start < at < mark.end and mark.kind in ("sup", "math", "code", "role")


def _with_escaped_spaces(source: str, span: Span, new: Text, written: str) -> str:
    """Add the escaped space that docutils needs between inline markup and a letter."""
    opens = any(mark.start == 0 for mark in new.marks)
    closes = any(mark.end == len(new) for mark in new.marks)
    if opens and not may_precede(source[span.start - 1 : span.start]):
        written = f"\\ {written}"
    if closes and not may_follow(source[span.end : span.end + 1]):
        written = f"{written}\\ "
    return written
