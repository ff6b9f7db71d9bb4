"""The repair that renumbers a list and its citations into order of first citation.

A citation that was missed would point to the wrong work after renumbering. So the repair is offered
only when nothing suggests that a citation was missed.
"""

import re
from itertools import pairwise

from cajcd.references.citations.model import Citation, Run
from cajcd.references.citations.numbers import BRACKETS, collapse, format_runs, read_runs
from cajcd.references.citations.resolution import Resolution, numbers_of
from cajcd.references.model import Entry
from cajcd.references.style import ReferenceStyle
from cajcd.source.findings import Edit
from cajcd.source.patterns import lazy
from cajcd.source.text import Span

# More than one entry in this many without a citation suggests that brackets were lost.
_ENTRIES_PER_UNCITED = 10
_TABLE_BORDER = lazy(r"(?m)^[ \t]*(?:\+[-=]{2}[-=+]*|=+(?: +=+)+)[ \t]*$")


def renumber(found: Resolution, style: ReferenceStyle, source: str) -> tuple[Edit, ...]:
    """Return the edits, or () if unsafe. Uncited entries go last, in their original order."""
    slots = _slots(found.works, source) if _is_safe(found) else None
    if not slots:
        return ()
    order = list(dict.fromkeys([*found.first_citation, *range(found.typed)]))
    new = {found.works[index].number or 0: number for number, index in enumerate(order, 1)}
    edits = []
    for number, (slot, index) in enumerate(zip(slots, order, strict=True), 1):
        moved = _relabelled(found.works[index], slots[index], number, source)
        if moved is None:
            return ()
        edits.append(Edit(slot, moved))
    borders = [match.start() for match in _TABLE_BORDER.finditer(source)]
    for citation in found.citations:
        if all(new[number] == number for number in numbers_of(citation.runs)):
            continue
        span, digits = citation.digits, _renumbered(citation, new, style)
        if not span or not (source[span.start] + source[span.end - 1]).isdigit():
            return ()
        # The columns of a reStructuredText table must stay aligned.
        aligned = borders and borders[0] < span.start < borders[-1]
        typed = source[span.start : span.end]
        if aligned and (len(digits) != len(typed) or not typed.isascii()):
            return ()
        edits.append(Edit(span, digits))
    edits = sorted({edit for edit in edits if source[slice(*edit.span)] != edit.replacement})
    overlap = any(one.span.end > other.span.start for one, other in pairwise(edits))
    return () if overlap else tuple(edits)


def _is_safe(found: Resolution) -> bool:
    uncited = found.typed - len(found.first_citation)
    return (
        len(found.by_number) == len(found.works)
        and not found.strays
        and bool(found.citations)
        and all(citation.sure and citation.runs for citation in found.citations)
        and uncited <= max(1, found.typed // _ENTRIES_PER_UNCITED)
        # An entry may itself cite another: 同[3].
        and not any(
            run.first in found.by_number
            for entry in found.works
            for match in BRACKETS.finditer(entry.text.plain)
            for run in read_runs(match[0])
        )
    )


def _slots(entries: list[Entry], source: str) -> list[Span] | None:
    """Return the trimmed span of each entry's lines, or None if other text is among them."""
    slots: list[Span] = []
    for entry in entries:
        start = source.rfind("\n", 0, entry.span.start) + 1
        end = source.find("\n", entry.span.end)
        end = len(source) if end < 0 else end
        if slots and (start < slots[-1].end or source[slots[-1].end : start].strip(" \t\n\\")):
            return None
        around = source[start : entry.span.start] + source[entry.span.end : end]
        if any(map(str.isalnum, re.sub(r"</?\w+ ?/?>|\]\([^()\s]*\)", "", around))):
            return None
        lines = source[start:end]
        start += len(lines) - len(lines.lstrip())
        slots.append(Span(start, start + len(lines.strip().rstrip("\\ "))))
    return slots


def _relabelled(entry: Entry, slot: Span, number: int, source: str) -> str | None:
    label = entry.label.span if entry.label else Span(0, 0)
    digits = re.compile(r"\d+").search(source, *label)
    if not digits or int(digits[0]) != entry.number or digits.start() < slot.start:
        return None
    rest = source[digits.end() : slot.end]
    wider = len(str(number)) - len(digits[0])
    if wider and source[label.start].isdigit():
        # Continuation lines of a list item are indented by the width of its marker.
        rest = re.sub(r"\n( {3,})", lambda m: "\n" + " " * (len(m[1]) + wider), rest)
    return f"{source[slot.start : digits.start()]}{number}{rest}"


def _renumbered(citation: Citation, new: dict[int, int], style: ReferenceStyle) -> str:
    numbers = [new[number] for number in numbers_of(citation.runs)]
    if citation.page:  # the page belongs to the last number, so keep the order
        return format_runs(Run(number, number) for number in numbers)
    return format_runs(collapse(numbers, style.shortest_range))
