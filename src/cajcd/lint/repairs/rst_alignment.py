"""Keeps reStructuredText titles and tables valid when an edit changes the width of a line."""

import re

from cajcd.lint.repairs.changes import Change, Proposal, Skipped
from cajcd.lint.repairs.draft import RepairDraft
from cajcd.source.findings import Edit
from cajcd.source.language import Message
from cajcd.source.text import Span
from cajcd.source.width import columns

_NO_ROOM = Message(
    "表格的这一列不够宽，放不下改写后的内容。请把它加宽。",
    "The table's column is too narrow for the rewritten text. Widen it.",
)
# After a cell's text: spaces before a grid border, a simple table's gap, or the end of the line.
_PADDING = re.compile(r"(?m) *+(?=\|)| {2,}|$")


def aligned(draft: RepairDraft, change: Change) -> Proposal:
    """Add the edits that extend a title's underline, or keep a table's columns aligned."""
    if not draft.is_rst:
        return change
    text = draft.source.text
    growths: dict[tuple[int, int], tuple[int, int]] = {}
    for span, new in change.edits:
        near = draft.region(span) or draft.region(Span(span.start - 1, span.end))
        if near and draft.blocks[near.block].kind in ("heading", "cell"):
            if "\n" in text[span.start : span.end]:
                return Skipped(change.span, _NO_ROOM)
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
                continue  # the last column of a simple table has no right border
            if growth > max(len(padding[0]) - (1 if border == "|" else 2), 0):
                return Skipped(change.span, _NO_ROOM)
            edits.append(Edit(Span(*padding.span()), " " * (len(padding[0]) - growth)))
    return change._replace(edits=tuple(edits))


def _adornments(draft: RepairDraft, block: Span, line: int, growth: int) -> list[Edit]:
    if growth <= 0:
        return []
    source = draft.source
    width = columns(source.text[slice(*source.line_span(line))].rstrip()) + growth
    edits = []
    for span in (source.line_span(line + 1), source.line_span(max(line - 1, 1))):
        typed = source.text[span.start : span.end].rstrip()
        if span != source.line_span(line) and span.start >= block.start:
            # Edit it even if it is long enough, so that two changes to a title never share a round.
            adornment = Span(span.start, span.start + len(typed))
            edits.append(Edit(adornment, typed.ljust(width, typed[0])))
    return edits
