"""Putting new text in the place of old, in the manuscript's own markup language."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cajcd.lint.repairs.changes import ENTANGLED, Change, LeftAlone, Proposal
from cajcd.lint.repairs.draft import Draft, Stretch
from cajcd.manuscript.spelling import squeezed
from cajcd.markdown.to_markdown import to_markdown
from cajcd.rst.markup import loosened, may_follow, may_precede
from cajcd.rst.writer import to_rst
from cajcd.source.findings import Edit
from cajcd.source.text import Mark, Span, Text

_ROLE_OPENER = r"\{[\w:-]+\}`+|:[\w:-]+:`"
# What opens and what closes each kind of mark, in either language.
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
# What stands in the source and leaves no character: it is carried over as it was typed.
_SILENT = re.compile(
    r"(?s)\[\^[^\]]+\]|\[(?:\d+|#[\w.-]*|\*)\]_"  # a footnote's mark
    r"|!\[[^\]]*\](?:\([^()]*\)|\[[^\]]*\])|<!--.*?-->"  # an image, a comment
    r"|</?(?!(?i:b|strong|i|em|su[bp]|code|a|br)\b)[A-Za-z]+(?:\s[^<>]*)?/?>"  # <u>
)
_MAY_BE_SILENT = re.compile(r"\[\^|!\[|<!--|\]_")
_SLOT = "\ue000"  # holds the place of such a thing while the text is written
_AUTOLINK = re.compile(r"https?://[^\s<>%]+")
_SPECIAL = re.compile(r"[\\`*_^~$<&|]")


def rewritten(draft: Draft, stretch: Stretch, new: Text) -> Iterator[Proposal]:
    """The change that makes the characters read as `new`, unless they do already.

    Markup around all of them stays as it is typed. Other markup gives way to that of `new`.
    """
    block, start, end = stretch
    marks = draft.marks(stretch)
    around = [m for m in marks if m.start <= start and end <= m.end and m.kind != "math"]
    old = draft.text(stretch)
    if kinds := [mark.kind for mark in around]:
        old, new = old.unmarked(*kinds), new.unmarked(*kinds)
    if old == new:
        return
    inner = [mark for mark in marks if mark not in around]
    span = draft.blocks[block].text.locate(start, end)
    if not _keeps_its_targets(inner, new):
        yield from [LeftAlone(span, ENTANGLED)] if old.plain != new.plain else []
        return
    if start == end:
        outer = _after_markup(draft, stretch)
    elif all(start <= mark.start and mark.end <= end for mark in inner):
        outer = _with_delimiters(draft.source.text, span, stretch, inner)
    else:
        outer = None
    is_literal = draft.blocks[block].kind == "yaml" or {"role", "code"}.intersection(kinds)
    written = new.plain if is_literal else _written(draft, old, new)
    if outer is None or written is None:
        yield LeftAlone(span, ENTANGLED)
        return
    if draft.is_rst and not is_literal:
        written = _set_off(draft.source.text, outer, new, written)
    if written != draft.source.text[outer.start : outer.end]:
        yield Change(span, (Edit(outer, written),))


def _keeps_its_targets(old: list[Mark], new: Text) -> bool:
    """Emphasis may go, but not a link, a role or code. A link by name can't be written again."""
    kept = {mark[2:] for mark in new.marks} - {("link", "")}
    return all(mark[2:] in kept for mark in old if mark.kind in ("link", "role", "code"))


def _with_delimiters(source: str, span: Span, stretch: Stretch, marks: list[Mark]) -> Span | None:
    """A span, widened over the signs that open and close the marks at its ends."""
    start, end = span
    for mark in reversed(marks):
        opener, closer = _DELIMITERS[mark.kind]
        if mark.start == stretch.start:
            pattern = re.compile(rf"(?i)(?:{_ROLE_OPENER}|{opener})\Z")
            if not (match := pattern.search(source, max(start - _LONGEST_OPENER, 0), start)):
                return None
            start = match.start()
        if mark.end == stretch.end:
            if not (match := re.compile(f"(?i){closer}|`+").match(source, end)):
                return None
            end = match.end()
    return Span(start, end)


def _after_markup(draft: Draft, stretch: Stretch) -> Span | None:
    """Where to insert: after the character before, and after the marks that end with it."""
    last = stretch._replace(start=stretch.start - 1)
    ending = [mark._replace(start=-1) for mark in draft.marks(last) if mark.end == last.end]
    span = draft.blocks[last.block].text.locate(last.start, last.end)
    outer = _with_delimiters(draft.source.text, span, last, ending)
    return outer and Span(outer.end, outer.end)


def _written(draft: Draft, old: Text, new: Text) -> str | None:
    """Source for `new`, with what was silent in `old` after the same letters."""
    silent = []
    for before, after in pairwise(old.pieces):
        between = draft.source.text[before.end : after.start]
        if _MAY_BE_SILENT.search(_SILENT.sub("", between)):
            return None
        if found := "".join(_SILENT.findall(between)):
            silent.append((after.at, found))
    slotted = _with_slots(old, new, [at for at, _ in silent]) if silent else new
    if slotted is None:
        return None
    if not slotted.marks and not _SPECIAL.search(slotted.plain):
        written = slotted.plain
    else:
        written = to_rst(slotted) if draft.is_rst else _with_autolinks(slotted)
    if not silent:
        return written
    first, *rest = written.split(_SLOT)
    written = first + "".join(found + part for (_, found), part in zip(silent, rest, strict=True))
    return loosened(written) if draft.is_rst else written


def _with_autolinks(text: Text) -> str:
    """Markdown in which a link that shows its own address is `<address>`."""
    written = to_markdown(text)
    for start, end, kind, address in text.marks:
        if kind == "link" and text.plain[start:end] == address and _AUTOLINK.fullmatch(address):
            written = written.replace(to_markdown(text[start:end]), f"<{address}>")
    return written


def _with_slots(old: Text, new: Text, places: list[int]) -> Text | None:
    if _SLOT in new.plain or not squeezed(new.plain).startswith(squeezed(old.plain[: places[-1]])):
        return None
    ends = [0, *(at for at, sign in enumerate(new.plain, 1) for _ in squeezed(sign))]
    letters, done, cuts = 0, 0, [0]
    for place in places:
        letters, done = letters + len(squeezed(old.plain[done:place])), place
        cut = ends[min(letters, len(ends) - 1)]
        # After a name's raised marks, and never within a formula.
        cuts.append(max([cut, *(m.end for m in new.marks if _holds_on(m, cut))]))
    return Text.join(_SLOT, (new[a:b] for a, b in pairwise([*cuts, len(new)])))


def _holds_on(mark: Mark, at: int) -> bool:
    return mark.start < at < mark.end and mark.kind in ("sup", "math", "code", "role")


def _set_off(source: str, span: Span, new: Text, written: str) -> str:
    """With the escaped space that docutils needs between markup and a letter."""
    opens = any(mark.start == 0 for mark in new.marks)
    closes = any(mark.end == len(new) for mark in new.marks)
    if opens and not may_precede(source[span.start - 1 : span.start]):
        written = f"\\ {written}"
    if closes and not may_follow(source[span.end : span.end + 1]):
        written = f"{written}\\ "
    return written
