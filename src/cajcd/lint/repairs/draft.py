"""One version of a manuscript that is being rewritten: its source and its parse results."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from cajcd.journal.model import Journal
from cajcd.lint.reading import is_rst, read_document, read_in
from cajcd.manuscript.blocks import Block
from cajcd.references.citations.bibliography import Bibliography
from cajcd.source.files import Source
from cajcd.source.text import Mark, Span, Text


class Region(NamedTuple):
    """The characters `start:end` in the text of the block at index `block`."""

    block: int
    start: int
    end: int


class RepairDraft:
    """A parsed manuscript, which can map a span of the source to a range in a block's text."""

    def __init__(self, source: Source, journal: Journal) -> None:
        self.source, self.journal = source, journal
        self.article = read_in(source, journal)
        self.bibliography = self.article.bibliography or Bibliography()
        self.is_rst = is_rst(source)
        self._structural = {*self.article.front_spans, *self.article.reference_spans}

    @cached_property
    def blocks(self) -> tuple[Block, ...]:
        return read_document(self.source, self.journal.settings.checks.roles).blocks

    @cached_property
    def is_manuscript(self) -> bool:
        return self.article.has_front_matter or bool(self.journal.issue_of(Path(self.source.path)))

    def is_body(self, block: int) -> bool:
        return self.blocks[block].span not in self._structural

    @cached_property
    def _pieces(self) -> list[tuple[int, int, int, int, int]]:
        """For each piece: its source start and end, its block, and its start and end in that."""
        found = []
        for number, block in enumerate(self.blocks):
            pieces = block.text.pieces
            limits = [*(piece.at for piece in pieces[1:]), len(block.text)]
            for (at, start, end), limit in zip(pieces, limits, strict=False):
                if start < end:
                    found.append((start, end, number, at, limit))
        return sorted(found)

    def region(self, span: Span) -> Region | None:
        """Return the block range for a source span, or None unless it covers exactly one block."""
        pieces = self._pieces
        first = bisect_right(pieces, span.start, key=lambda piece: piece[1])
        last = bisect_left(pieces, span.end, key=lambda piece: piece[0]) - 1
        if first > last or pieces[first][2] != pieces[last][2]:
            return None
        start, _, block, at, limit = pieces[first]
        opening = min(at + max(span.start - start, 0), limit - 1)
        start, end, _, at, limit = pieces[last]
        closing = limit if span.end >= end else min(at + span.end - start, limit)
        return Region(block, opening, closing)

    def plain(self, region: Region) -> str:
        return self.blocks[region.block].text.plain[region.start : region.end]

    def marks(self, region: Region) -> list[Mark]:
        """Return the marks that cover any character of the range, outermost first."""
        marks = self.blocks[region.block].text.marks_over(region.start, region.end)
        return [mark for mark in dict.fromkeys(marks) if mark.start < mark.end]

    def text(self, region: Region) -> Text:
        return self.blocks[region.block].text[region.start : region.end]
