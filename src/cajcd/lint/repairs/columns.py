"""Keeping reStructuredText's titles and tables valid, in which the width of a line counts."""

import re

from cajcd.lint.repairs.changes import Change, LeftAlone, Proposal
from cajcd.lint.repairs.draft import Draft
from cajcd.source.findings import Edit
from cajcd.source.language import Say
from cajcd.source.text import Span
from cajcd.source.width import columns

_NO_ROOM = Say(
    "表格的这一列不够宽，放不下改写后的内容。请把它加宽。",
    "The table's column is too narrow for the rewritten text. Widen it.",
)
# What follows a cell's text: spaces and a grid's border, the gap of a simple table, or nothing.
_PADDING = re.compile(r"(?m) *+(?=\|)| {2,}|$")


def aligned(draft: Draft, change: Change) -> Proposal:
    """The change, with the edits that lengthen an underline or keep a column's edge in place."""
    if not draft.is_rst:
        return change
    text = draft.source.text
    growths: dict[tuple[int, int], tuple[int, int]] = {}
    for span, new in change.edits:
        near = draft.stretch(span) or draft.stretch(Span(span.start - 1, span.end))
        if near and draft.blocks[near.block].kind in ("heading", "cell"):
            if "\n" in text[span.start : span.end]:
                return LeftAlone(change.span, _NO_ROOM)
            place = near.block, draft.source.position(span.start)[0]
            growth, end = growths.get(place, (0, 0))
            growth += columns(new) - columns(text[span.start : span.end])
            growths[place] = growth, max(end, span.end)
    edits = list(change.edits)
    for (number, line), (growth, end) in growths.items():
        if draft.blocks[number].kind == "heading":
            edits += _adornments(draft, draft.blocks[number].span, line, growth)
        elif growth and (padding := _PADDING.search(text, end)):
            border = text[padding.end() : padding.end() + 1]
            if border in ("", "\n"):
                continue  # the last column of a simple table has no edge
            if growth > max(len(padding[0]) - (1 if border == "|" else 2), 0):
                return LeftAlone(change.span, _NO_ROOM)
            edits.append(Edit(Span(*padding.span()), " " * (len(padding[0]) - growth)))
    return change._replace(edits=tuple(edits))


def _adornments(draft: Draft, block: Span, line: int, growth: int) -> list[Edit]:
    if growth <= 0:
        return []
    source = draft.source
    width = columns(source.text[slice(*source.line_span(line))].rstrip()) + growth
    edits = []
    for span in (source.line_span(line + 1), source.line_span(max(line - 1, 1))):
        typed = source.text[span.start : span.end].rstrip()
        if span != source.line_span(line) and span.start >= block.start:
            # Written even if it is long enough, so that two changes to a title are made in turn.
            edits.append(
                Edit(Span(span.start, span.start + len(typed)), typed.ljust(width, typed[0]))
            )
    return edits
